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

	asm volatile("syscall\n\t"
		     "test %%eax, %%eax\n\t"
		     "jnz 1f\n\t"
		     "call *%%rbx\n\t"
		     "mov %[exit], %%eax\n\t"
		     "xor %%edi, %%edi\n\t"
		     "syscall\n"
		     "1:"
		     : "+a" (result)
		     : "D" (flags), "S" (stack), "b" (work),
		       [exit] "i" (SYS_exit)
		     : "rcx", "r11", "memory");
	return result;
}

#endif
