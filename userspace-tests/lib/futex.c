// SPDX-License-Identifier: GPL-2.0-only
/* The C library has no wrapper for this system call. */
#include "lib.h"

long futex(int *word, int op, int value, s64 timeout)
{
	/* With 32 bits, this call's timespec is not the C library's. */
	long time[2] = { timeout / NSEC_PER_SEC, timeout % NSEC_PER_SEC };

	return syscall(SYS_futex, word, op, value, timeout ? time : NULL, NULL, 0);
}
