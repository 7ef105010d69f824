export const isElf = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 4) === '\u007FELF';

/** Returns an ELF file's `e_machine`, which identifies its architecture. */
export const elfMachineOf = (bytes: Buffer): number | undefined => {
	if (!isElf(bytes) || bytes.length < 20) {
		return undefined;
	}

	return bytes.readUInt8(5) === 2 ? bytes.readUInt16BE(18) : bytes.readUInt16LE(18);
};
