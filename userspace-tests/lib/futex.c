// SPDX-License-Identifier: GPL-2.0-only
/* A wrapper for futex(2), which the C library lacks. */
#include "lib.h"

long futex(int *word, int op, int value, s64 timeout)
{
	/* On 32-bit machines, this call's timespec differs from musl's. */
	long time[2] = { timeout / NSEC_PER_SEC, timeout % NSEC_PER_SEC };

	return syscall(SYS_futex, word, op, value, timeout ? time : NULL,
		       NULL, 0);
}
