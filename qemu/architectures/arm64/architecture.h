/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ARCHITECTURE_H
#define ARCHITECTURE_H

#include <sys/syscall.h>

/* At this instruction, QEMU turns to the next counted CPU. */
#define CPU_RELAX	"yield"

/* Clones a thread that calls @work on @stack and then exits. */
static inline long raw_clone(long flags, char *stack, int (*work)(void *))
{
	register long result asm("x0") = flags;
	register char *top asm("x1") = stack;
	register long number asm("x8") = SYS_clone;

	asm volatile("svc #0\n\t"
		     "cbnz x0, 1f\n\t"
		     "blr %[work]\n\t"
		     "mov x8, %[exit]\n\t"
		     "mov x0, #0\n\t"
		     "svc #0\n"
		     "1:"
		     : "+r" (result)
		     : "r" (top), "r" (number), [work] "r" (work),
		       [exit] "i" (SYS_exit)
		     : "memory");
	return result;
}

#endif
