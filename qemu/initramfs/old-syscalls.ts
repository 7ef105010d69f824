import type {Architecture} from '../architectures/architecture.js';
import type {Entries, Entry} from './cpio.js';
import {isElf} from '../image/elf.js';

/**
 * glibc 2.33 to 2.38 turn fstat() into fstatat() with AT_EMPTY_PATH, which Linux refuses before 2.6.39.
 * The loader can then load no library, and busybox list no folder. getrlimit() and setrlimit() become prlimit64(),
 * which came with 2.6.36. For such a kernel, the guest's copies are rewritten to make the old calls.
 */
export const adaptToKernel = (entries: Entries, release: string, {withOldSyscalls}: Architecture): Entries => {
	if (withOldSyscalls === undefined || !(Number(/^2\.6\.(\d+)/.exec(release)?.[1]) < 39)) {
		return entries;
	}

	const adapt = (entry: Entry): Entry =>
		'contents' in entry && typeof entry.contents !== 'string' && isElf(entry.contents)
			? {...entry, contents: withOldSyscalls(entry.contents)}
			: entry;
	return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, adapt(entry)]));
};
