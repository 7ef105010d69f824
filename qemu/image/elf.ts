export const isElf = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === '\u007FELF';

/** The number that says which architecture an ELF file is for. */
export const elfMachineOf = (bytes: Buffer): number | undefined => {
	if (!isElf(bytes) || bytes.length < 20) {
		return undefined;
	}

	return bytes.readUInt8(5) === 2 ? bytes.readUInt16BE(18) : bytes.readUInt16LE(18);
};
