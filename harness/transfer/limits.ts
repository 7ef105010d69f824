export const mebibyte = 2 ** 20;

/** These limit both the files that go into a guest and those that one `--get` copies back. */
export const maxBytes = 512 * mebibyte;
export const maxFiles = 100_000;

export const limitText = `${maxBytes / mebibyte} MiB and ${maxFiles / 1000},000 files`;
