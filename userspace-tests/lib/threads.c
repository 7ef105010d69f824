// SPDX-License-Identifier: GPL-2.0-only
/* Threads that are as cheap as can be, for when thousands are needed. */
#include "lib.h"

#define STACK_SIZE	4096
#define THREAD_FLAGS	(CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | \
			 CLONE_THREAD | CLONE_SYSVSEM)

/*
 * They share the caller's thread-local storage, errno included. musl's clone()
 * refuses such threads in some versions, so this makes the call itself.
 */
static long raw_thread(int (*work)(void *), char *stack_top)
{
	long result = SYS_clone;

	asm volatile("syscall\n\t"
		     "test %%eax, %%eax\n\t"
		     "jnz 1f\n\t"
		     "call *%%rbx\n\t"
		     "mov %[exit], %%eax\n\t"
		     "xor %%edi, %%edi\n\t"
		     "syscall\n"
		     "1:"
		     : "+a" (result)
		     : "D" (THREAD_FLAGS), "S" (stack_top), "b" (work),
		       [exit] "i" (SYS_exit)
		     : "rcx", "r11", "memory");
	return result;
}

void start_threads(int (*work)(void *), int count)
{
	char *stacks = shared((size_t)count * STACK_SIZE);

	write_file("/proc/sys/kernel/threads-max", "%d", count + 1000);
	for (int i = 1; i <= count; i++) {
		long result = raw_thread(work, stacks + (size_t)i * STACK_SIZE);

		if (result < 0) {
			errno = -result;
			die("cannot start thread %d", i);
		}
	}
}
