export const isElf = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === '\u007FELF';
