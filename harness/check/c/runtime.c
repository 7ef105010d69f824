// SPDX-License-Identifier: GPL-2.0-only
/* What the stand-ins call, and what ends a run that crashes, warns or loops. */
#define _GNU_SOURCE
#include <execinfo.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "player.h"

#define MAX_TEXT	256
#define MAX_FRAMES	32
#define STEP_TEXTS	8
#define MAX_DEPTH	64

/*
 * An empty loop has no basic block to count, so it is caught by CPU time in
 * which none is counted. Once that is proven, other runs need not wait as long.
 */
#define FIRST_HANG_US	500000
#define LATER_HANG_US	10000

int block_limit, depth, queue_cpu;
bool is_muted;

/* It starts just below 2^32, as on a 64-bit kernel. */
volatile unsigned long stand_in_jiffies = 0xffffff00;
int stand_in_cpu;

static volatile bool has_progressed = true;
static void *signal_return;

static void log_text(const char *text)
{
	int numbers[MAX_TEXT], count = 0;

	for (; text[count] && count < MAX_TEXT; count++)
		numbers[count] = (unsigned char)text[count];
	log_record(TAG_TEXT, numbers, count);
}

/* Logs a text, and a record with @kind, the called functions and a backtrace. */
static void log_place(enum tag tag, int kind, const char *text)
{
	int numbers[MAX_FRAMES + 2] = { kind, activity.called };
	void *frames[MAX_FRAMES];
	int count = this_run.explains ? backtrace(frames, MAX_FRAMES) : 0;

	for (int i = 0; i < count; i++) {
		/* A return address lies behind its call. Only that of a signal is exact. */
		unsigned long address = (unsigned long)frames[i] - !(i && frames[i - 1] == signal_return);

		/* The solution's code has low addresses. Those of libraries do not fit. */
		numbers[i + 2] = address >> 31 ? 0 : address;
	}
	log_text(text);
	log_record(tag, numbers, count + 2);
}

static __attribute__((noreturn)) void stop(enum stop kind, const char *text)
{
	log_place(TAG_STOP, kind, text);
	_exit(0);
}

#define FORMAT(text, format) do {				\
	va_list args;						\
								\
	va_start(args, format);					\
	vsnprintf(text, sizeof(text), format, args);		\
	va_end(args);						\
} while (0)

void stand_in_bug(const char *what)
{
	stop(STOP_CRASH, what);
}

void stand_in_warn(bool is_unconditional, const char *format, ...)
{
	char text[MAX_TEXT];

	FORMAT(text, format);
	stop(is_unconditional ? STOP_GIVEN_UP : STOP_WARNING, text);
}

static bool shows_texts(void)
{
	return this_run.explains && !is_muted && activity.texts++ < STEP_TEXTS;
}

int stand_in_print(const char *format, ...)
{
	char text[MAX_TEXT];

	if (shows_texts()) {
		FORMAT(text, format);
		log_text(text);
		log_record(TAG_PRINTED, &depth, 0);
	}
	return 0;
}

void stand_in_note(const char *format, ...)
{
	char text[MAX_TEXT];

	if (this_run.explains) {
		FORMAT(text, format);
		if (shows_texts())
			log_place(TAG_NOTE, 0, text);
	}
}

int stand_in_this_cpu(const char *what)
{
	if (stand_in_cpu != queue_cpu)
		stand_in_note("%s is about CPU %d, which makes the call, but aq is the queue of CPU %d",
			      what, stand_in_cpu, queue_cpu);
	return stand_in_cpu;
}

void stand_in_might_sleep(const char *what)
{
	char text[MAX_TEXT];

	if (!depth)
		return;
	snprintf(text, sizeof(text), "%s may sleep, which nothing may do with a run queue locked", what);
	stand_in_bug(text);
}

void *stand_in_allocate(unsigned long size)
{
	return calloc(1, size);
}

void stand_in_free(const void *memory)
{
	free((void *)memory);
}

/* The compiler calls this in each basic block, so a slow host is no hang. */
void __sanitizer_cov_trace_pc(void)
{
	has_progressed = true;
	if (++activity.blocks > block_limit && block_limit)
		stop(STOP_LOOP, "");
}

static void on_signal(int signal, siginfo_t *info, void *context __attribute__((unused)))
{
	signal_return = __builtin_return_address(0);
	if (signal == SIGVTALRM) {
		if (!has_progressed)
			stop(STOP_STUCK, "");
		has_progressed = false;
		return;
	}
	if (signal == SIGABRT)
		stop(STOP_SANITIZER, "");
	if (signal == SIGSEGV && info->si_code != SI_KERNEL && (unsigned long)info->si_addr < 0x10000)
		stop(STOP_CRASH, "it follows a NULL pointer, or one of a deleted list node");
	stop(STOP_CRASH, signal == SIGSEGV ? "it follows a pointer to nowhere" : strsignal(signal));
}

/* A local variable that is never set then has the same bad value in every run. */
static __attribute__((noinline)) void spoil_stack(void)
{
	unsigned long below[64];

	for (int i = 0; i < LENGTH_OF(below); i++)
		((volatile unsigned long *)below)[i] = ~0UL / 0xff * 0xfe;
}

bool enter_function(enum function function)
{
	if (++depth > MAX_DEPTH)
		stand_in_bug("it calls itself without end");
	has_progressed = true;
	activity.called |= 1 << function;
	spoil_stack();
	return this_run.replaced & 1 << function;
}

void stand_in_resched(int cpu)
{
	if (cpu >= 0 && cpu < STAND_IN_CPUS)
		activity.resched |= 1 << cpu;
}

extern char __start_stand_in_percpu[] __attribute__((weak));
extern char __stop_stand_in_percpu[] __attribute__((weak));

static char *per_cpu_areas[STAND_IN_CPUS];

void *stand_in_per_cpu(const void *pattern, int cpu)
{
	if (cpu < 0 || cpu >= STAND_IN_CPUS)
		stand_in_bug("it asks for a per-CPU variable of no CPU");
	return per_cpu_areas[cpu] + ((const char *)pattern - __start_stand_in_percpu);
}

static int (*initcalls[16])(void);
static int nr_initcalls;

void stand_in_initcall(int (*function)(void))
{
	if (nr_initcalls < LENGTH_OF(initcalls))
		initcalls[nr_initcalls++] = function;
}

void run_initcalls(void)
{
	for (int i = 0; i < nr_initcalls; i++)
		initcalls[i]();
}

/* Once, before the first fork(). */
void runtime_prepare(void)
{
	static const int signals[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM };
	struct sigaction action = { .sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK };
	size_t size = __stop_stand_in_percpu - __start_stand_in_percpu;
	static char stack[1 << 18];
	void *frame;

	/* The first backtrace() loads a library, which a signal handler must not. */
	backtrace(&frame, 1);
	sigaltstack(&(stack_t) { .ss_sp = stack, .ss_size = sizeof(stack) }, NULL);
	sigaddset(&action.sa_mask, SIGVTALRM);
	for (int i = 0; i < LENGTH_OF(signals); i++)
		sigaction(signals[i], &action, NULL);
	for (int cpu = 0; size && cpu < STAND_IN_CPUS; cpu++)
		per_cpu_areas[cpu] = memcpy(malloc(size), __start_stand_in_percpu, size);
}

/* In the process of one run. */
void runtime_start(void)
{
	struct timeval period = { .tv_usec = this_run.has_hung ? LATER_HANG_US : FIRST_HANG_US };

	setitimer(ITIMER_VIRTUAL, &(struct itimerval) { period, period }, NULL);
}
