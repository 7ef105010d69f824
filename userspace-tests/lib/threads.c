// SPDX-License-Identifier: GPL-2.0-only
/* Minimal threads, for programs that need thousands of them. */
#include "lib.h"
#include "architecture.h"

#define STACK_SIZE	4096
#define THREAD_FLAGS	(CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND | \
			 CLONE_THREAD | CLONE_SYSVSEM)

/*
 * The threads share the caller's thread-local storage, errno included. Some
 * versions of musl's clone() refuse such threads, so this makes the system call
 * itself.
 */
void start_threads(int (*work)(void *), int count)
{
	char *stacks = map_shared((size_t)count * STACK_SIZE);

	write_file("/proc/sys/kernel/threads-max", "%d", count + 1000);
	for (int i = 1; i <= count; i++) {
		char *top = stacks + (size_t)i * STACK_SIZE;
		long result = raw_clone(THREAD_FLAGS, top, work);

		if (result < 0) {
			errno = -result;
			die("cannot start thread %d", i);
		}
	}
}
