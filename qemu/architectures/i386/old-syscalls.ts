/**
 * qemu/initramfs/old-syscalls.ts says why glibc is patched. On i386, fstatat() tries statx() first. An old kernel
 * always fails that call, so the check of its result can be overwritten with a choice between two calls. getrlimit()
 * and setrlimit() stay as they are, because their old calls take other structs.
 *
 * Found:   CHECK; (load the arguments of fstatat64); system call
 * Written: (load them); bt $12,%esi; jnc 1f; mov $SYS_fstat64,%ax; mov %edx,%ecx; 1: nop; system call
 */
export const withOldSyscalls = (program: Buffer): Buffer => {
	for (let at = program.indexOf(check); at !== -1; at = program.indexOf(check, at + 1)) {
		const start = at + choice.length;
		const [loads] = loadsPattern.exec(program.toString('hex', start, start + 24)) ?? [];
		if (loads !== undefined) {
			const copy = Buffer.from(program);
			copy.set(Buffer.concat([Buffer.from(loads, 'hex'), choice]), at);
			return copy;
		}
	}

	return program;
};

/** Together with the offset of its jump, `check` is as long as `choice`. */
const check = Buffer.from('89c289c683f8da0f85', 'hex');
const choice = Buffer.from('0fbae60c730666b8c50089d190', 'hex');

// The loader's copy differs a little from the library's.
const loadsPattern = /^8bb424.{8}(8d5424..)?b82c010000(89fa)?(?=cd80|65ff15)/;
