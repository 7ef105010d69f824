/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the stand-ins call outside the solution's own object file. */
#ifndef STAND_INS_RUNTIME_H
#define STAND_INS_RUNTIME_H

#define bool		_Bool
#define true		1
#define false		0

#define STAND_IN_CPUS	3
#define STAND_IN_TASKS	1024

extern volatile unsigned long stand_in_jiffies;
extern int stand_in_cpu;

/* These end the run, where the kernel would oops, hang or warn. */
void stand_in_bug(const char *what) __attribute__((noreturn));
void stand_in_warn(bool is_unconditional, const char *format, ...) __attribute__((noreturn));
void stand_in_might_sleep(const char *what);

/* Something odd, which is shown if the run fails and is no fault by itself. */
void stand_in_note(const char *format, ...);
int stand_in_this_cpu(const char *what);

int stand_in_print(const char *format, ...) __attribute__((format(printf, 1, 2)));
unsigned int stand_in_random32(void);
unsigned int stand_in_other_random(void);
void stand_in_resched(int cpu);
void *stand_in_per_cpu(const void *pattern, int cpu);
void stand_in_initcall(int (*function)(void));
void *stand_in_allocate(unsigned long size);
void stand_in_free(const void *memory);

#endif
