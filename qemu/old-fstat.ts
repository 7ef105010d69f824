import type {Entries} from './cpio.js';

/**
 * glibc 2.33 to 2.38 turn fstat() into newfstatat() with AT_EMPTY_PATH, which Linux refuses before 2.6.39.
 * The loader can then load no library, and busybox list no folder. For such a kernel, this rewrites
 * that one function in the guest's copies, so that it makes the old system call.
 */
export const adaptToKernel = (entries: Entries, release: string): Entries => {
	if (!(Number(/^2\.6\.(\d+)/.exec(release)?.[1]) < 39)) {
		return entries;
	}

	return Object.fromEntries(
		Object.entries(entries).map(([name, entry]) => [
			name,
			'contents' in entry && typeof entry.contents !== 'string'
				? {...entry, contents: withOldFstat(entry.contents)}
				: entry,
		]),
	);
};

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
