/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef ARCHITECTURE_H
#define ARCHITECTURE_H

#include <sys/syscall.h>

/* At this instruction, QEMU turns to the next counted CPU. */
#define CPU_RELAX	"pause"

/* Clones a thread that calls @work on @stack and then exits. */
static inline long raw_clone(long flags, char *stack, int (*work)(void *))
{
	long result = SYS_clone;

	asm volatile("int $0x80\n\t"
		     "test %%eax, %%eax\n\t"
		     "jnz 1f\n\t"
		     "sub $16, %%esp\n\t"
		     "call *%%esi\n\t"
		     "mov %[exit], %%eax\n\t"
		     "xor %%ebx, %%ebx\n\t"
		     "int $0x80\n"
		     "1:"
		     : "+a" (result)
		     : "b" (flags), "c" (stack), "S" (work),
		       [exit] "i" (SYS_exit)
		     : "memory");
	return result;
}

#endif
