export const mebibyte = 2 ** 20;

/** The most that goes into a guest, and that one `--get` brings back. */
export const sizeLimit = 512 * mebibyte;
export const fileLimit = 100_000;

export const limitText = `${sizeLimit / mebibyte} MiB and ${fileLimit / 1000},000 files`;
