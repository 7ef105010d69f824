/** Patches glibc to make the old system calls. qemu/initramfs/old-syscalls.ts says why. */
export const withOldSyscalls = (program: Buffer): Buffer => withOldLimits(withOldFstat(program));

// Found:   mov %rsi,%rdx; test %edi,%edi; js FAIL; | mov $AT_EMPTY_PATH,%ecx; lea "",%rsi; jmp fstatat
// Written:                                         | mov $SYS_fstat,%eax; syscall; test %eax,%eax; js FAIL; ret
const before = Buffer.from('4889f285ff78', 'hex');
const found = Buffer.from('b900100000488d35', 'hex');
const written = (toFail: number): number[] => [0xb8, 5, 0, 0, 0, 0x0f, 0x05, 0x85, 0xc0, 0x78, toFail - 11, 0xc3];

const withOldFstat = (program: Buffer): Buffer => {
	for (let at = program.indexOf(found); at !== -1; at = program.indexOf(found, at + 1)) {
		if (before.equals(program.subarray(at - before.length - 1, at - 1))) {
			const copy = Buffer.from(program);
			copy.set(written(program.readUInt8(at - 1)), at);
			return copy;
		}
	}

	return program;
};

// Found: the two arguments are moved to where prlimit64() has them. Written: mov $NUMBER,%eax, and nops up to the call.
const limitCalls = [
	{moves: '4989f231d289feb82e01000031ff', number: 97},
	{moves: '4889f24531d289feb82e01000031ff', number: 160},
];

const withOldLimits = (program: Buffer): Buffer => {
	let result = program;
	for (const {moves, number} of limitCalls) {
		const at = program.indexOf(`${moves}0f05`, 0, 'hex');
		if (at !== -1) {
			result = Buffer.from(result).fill(0x90, at, at + moves.length / 2);
			result.set([0xb8, number, 0, 0, 0], at);
		}
	}

	return result;
};
