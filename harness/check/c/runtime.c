// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the stand-ins and wrappers call, and what ends a run in which the
 * solution crashes, warns or loops. Such an end is the run's last line of JSON.
 */
#define _GNU_SOURCE
#include <execinfo.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "runtime.h"

#define ARRAY_SIZE(a)	((int)(sizeof(a) / sizeof((a)[0])))

struct activity activity;
unsigned long block_limit = ~0UL;
unsigned int replaced, resched_cpus, last_random_word;
unsigned long long random_state;
int next_weight;
bool shows_printing;

/* It starts just below 2^32, as on a 64-bit kernel. */
volatile unsigned long check_jiffies = 0xffffff00;
int check_cpu;

/* The calls of the eight functions that are under way, outermost first. */
static int calls[8], depth;

static void print_string(const char *text)
{
	putchar('"');
	for (; *text; text++)
		printf(*text < ' ' || *text > '~' || strchr("\"\\", *text) ? "\\u%04x" : "%c",
		       (unsigned char)*text);
	putchar('"');
}

static __attribute__((noreturn)) void stop(const char *kind, const char *text)
{
	void *frames[32];
	int count = backtrace(frames, ARRAY_SIZE(frames));

	printf("{\"stop\":\"%s\",\"text\":", kind);
	print_string(text);
	printf(",\"calls\":[");
	for (int i = 0; i < depth && i < ARRAY_SIZE(calls); i++)
		printf("%s%d", i ? "," : "", calls[i]);
	printf("],\"frames\":[");
	for (int i = 0; i < count; i++)
		printf("%s%lu", i ? "," : "", (unsigned long)frames[i]);
	printf("]}\n");
	fflush(stdout);
	_exit(0);
}

void stand_in_bug(const char *what)
{
	stop("crash", what);
}

void check_warn(const char *format, ...)
{
	char text[256];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	stop("warning", text);
}

int check_print(const char *format, ...)
{
	char text[256];
	va_list args;

	if (!shows_printing)
		return 0;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	printf("{\"printed\":");
	print_string(text);
	printf("}\n");
	return 0;
}

/* The compiler calls this in each basic block, so a slow host is no hang. */
void __sanitizer_cov_trace_pc(void)
{
	if (++activity.blocks > block_limit)
		stop("loop", "");
}

static void on_signal(int signal, siginfo_t *info, void *context __attribute__((unused)))
{
	if (signal == SIGVTALRM)
		stop("loop", "");
	if (signal == SIGABRT)
		stop("sanitizer", "");
	if (depth > ARRAY_SIZE(calls))
		stop("crash", "it calls itself without end");
	if (signal == SIGSEGV && (unsigned long)info->si_addr < 0x10000)
		stop("crash", "it follows a NULL pointer, or one of a deleted list node");
	stop("crash", signal == SIGSEGV ? "it follows a pointer to nowhere" : strsignal(signal));
}

bool check_enter(enum check_function function)
{
	if (depth < ARRAY_SIZE(calls))
		calls[depth] = function;
	depth++;
	activity.called |= 1 << function;
	return replaced & 1 << function;
}

void check_return(void)
{
	depth--;
}

int check_next_weight(void)
{
	int weight = next_weight++ % check_weights;

	activity.called |= 1 << CHECK_DRAW;
	if (activity.nr_draws < MAX_DRAWS)
		activity.draws[activity.nr_draws++] = weight;
	return weight;
}

void check_note_weight(int weight)
{
	if (weight < 0 || weight >= check_weights) {
		activity.has_bad_weight = true;
		activity.bad_weight = weight;
	}
}

/* SplitMix64, so that a run always gets the same numbers. */
static unsigned int generate(void)
{
	unsigned long long z = random_state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return (z ^ z >> 31) >> 32;
}

/* The test of aufair_draw() begins with the words that chance would not bring. */
unsigned int check_random32(void)
{
	static const unsigned int edges[] = { 0, ~0U, 1U << 31, (1U << 31) - 1 };
	long word = activity.random_words++;
	bool is_edge = depth && calls[0] == CHECK_DRAW && word < ARRAY_SIZE(edges);

	return last_random_word = is_edge ? edges[word] : generate();
}

unsigned int check_other_random(void)
{
	activity.other_words++;
	return generate();
}

void check_resched(int cpu)
{
	resched_cpus |= 1 << cpu;
}

extern char __start_check_percpu[] __attribute__((weak));
extern char __stop_check_percpu[] __attribute__((weak));

static char *per_cpu_areas[CHECK_CPUS];

void *check_per_cpu(const void *pattern, int cpu)
{
	if (cpu < 0 || cpu >= CHECK_CPUS)
		stand_in_bug("it asks for a per-CPU variable of no CPU");
	return per_cpu_areas[cpu] + ((const char *)pattern - __start_check_percpu);
}

static int (*initcalls[16])(void);
static int nr_initcalls;

void check_add_initcall(int (*function)(void))
{
	if (nr_initcalls < ARRAY_SIZE(initcalls))
		initcalls[nr_initcalls++] = function;
}

void runtime_prepare(void)
{
	static const int signals[] = { SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGVTALRM };
	struct sigaction action = { .sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_ONSTACK };
	size_t size = __stop_check_percpu - __start_check_percpu;
	static char stack[1 << 18];
	void *frame;

	/* The first backtrace() loads a library, which a signal handler must not. */
	backtrace(&frame, 1);
	sigaltstack(&(stack_t) { .ss_sp = stack, .ss_size = sizeof(stack) }, NULL);
	for (int i = 0; i < ARRAY_SIZE(signals); i++)
		sigaction(signals[i], &action, NULL);
	for (int cpu = 0; size && cpu < CHECK_CPUS; cpu++)
		per_cpu_areas[cpu] = memcpy(malloc(size), __start_check_percpu, size);
}

void runtime_start(void)
{
	/* This ends a loop in which the compiler has left no call to count. */
	setitimer(ITIMER_VIRTUAL, &(struct itimerval) { .it_value.tv_sec = 5 }, NULL);
	check_init();
	for (int i = 0; i < nr_initcalls; i++)
		initcalls[i]();
}
