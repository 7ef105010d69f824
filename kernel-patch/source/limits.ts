export const mebibyte = 2 ** 20;

/** These limits are several times what Linux needs. `file` applies only to the files that the generator reads. */
export const limits = {file: 16 * mebibyte, unpacked: 16_384 * mebibyte, entries: 1_000_000};

export const tooLarge = (name: string, size: number): string =>
	`${name} of ${Math.ceil(size / mebibyte)} MiB, and the limit for that file is ${limits.file / mebibyte} MiB`;
