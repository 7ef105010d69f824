/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The library of the guest programs. The programs measure and report; none of
 * them knows what the right answer is. Times are in nanoseconds.
 *
 * Each file of this library calls only those that are listed above it here.
 */
#ifndef LIB_H
#define LIB_H

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define ARRAY_SIZE(a)	((int)(sizeof(a) / sizeof((a)[0])))
#define UNUSED		__attribute__((unused))
#define PRINTF(n)	__attribute__((format(printf, n, n + 1)))
#define NSEC_PER_SEC	1000000000LL
#define MIB		(1L << 20)

/* Nanoseconds overflow a 32-bit long. Atomic accesses need the alignment. */
typedef long long s64 __attribute__((aligned(8)));

/* These are atomic accesses to memory that is shared with other tasks. */
#define LOAD(x)		__atomic_load_n(&(x), __ATOMIC_ACQUIRE)
#define STORE(x, v)	__atomic_store_n(&(x), v, __ATOMIC_RELEASE)
#define INC(x)		__atomic_add_fetch(&(x), 1, __ATOMIC_ACQ_REL)
#define DEC(x)		__atomic_sub_fetch(&(x), 1, __ATOMIC_ACQ_REL)

/* die.c */
void die(const char *format, ...) PRINTF(1) __attribute__((noreturn));

/* Dies if @call fails. Use it for calls that are not the subject of a test. */
#define MUST(call)	((call) < 0 ? die("%s", #call) : (void)0)

/* report.c: one JSON object per line */
void report(const char *name, s64 value);
void report_list(const char *name, const s64 *values, int count);
void report_text(const char *name, const char *text);
void report_row(const char *table, const char *format, ...) PRINTF(2);

/* options.c: arguments of the form name=value */
void parse_options(char **argv);
const char *option(const char *name, const char *fallback);
s64 int_option(const char *name, s64 fallback);
bool option_is(const char *name, const char *value);

/* memory.c */
void *map_shared(size_t size);
void map_populated(size_t size);

/* futex.c: with a @timeout of 0, the call waits without a limit. */
long futex(int *word, int op, int value, s64 timeout);

#define FUTEX_WAIT	0
#define FUTEX_WAKE	1
#define FUTEX_LOCK_PI	6
#define FUTEX_UNLOCK_PI	7

/* kernel-files.c: /proc, /sys and cgroups */
char *read_file(const char *format, ...) PRINTF(1);
int write_file(const char *path, const char *format, ...) PRINTF(2);
s64 stat_field(pid_t pid, int field);
char state_of(pid_t pid);
int cpu_of(pid_t pid);
int online_cpus(void);
int set_online(int cpu, bool online);
void make_cgroup(const char *controller);
void join_cgroup(const char *controller, pid_t pid, bool inside);
const char *sched_debug(void);
const char *kernel_log(void);

/* clock.c */
s64 read_clock(clockid_t clock);
s64 now(void);
s64 cpu_time(pid_t pid);
s64 tick_length(void);
s64 slice_ticks(void);
s64 round_timeout(int tasks);
void sleep_for(s64 time);
void sleep_ticks(s64 ticks);
void spin(void);
void spin_for(s64 time);
s64 loop_round_time(void);

/* Polls once per tick, and evaluates to whether @condition held in time. */
#define WAIT_FOR(condition, ticks) ({				\
	s64 __end = now() + (ticks) * tick_length();		\
								\
	while (!(condition) && now() < __end)			\
		sleep_ticks(1);						\
	!!(condition);						\
})

/* policy.c: calls that can fail return 0 or an errno. CPUs are a bit mask. */
#define ALL_CPUS	(~0UL)
#define CPU(n)		(1UL << (n))
#define POLICY_DEADLINE	6
int aufair_policy(void);
int policy_named(const char *name);
int try_policy(pid_t pid, int policy, int priority);
int try_setattr(pid_t pid, int policy, int nice);
int try_aufair(pid_t pid);
void set_policy(pid_t pid, int policy);
int policy_of(pid_t pid);
int try_pin(pid_t pid, unsigned long cpus);
void pin(pid_t pid, unsigned long cpus);
int this_cpu(void);
void become_controller(void);

/* task-states.c: reports every user task, to explain a lost or starved one */
void report_states(void);

/* threads.c */
void start_threads(int (*work)(void *), int count);

/* signals.c */
void catch_signal(int signal, int flags);

/* workers.c: child processes that the controlling program can watch */
struct worker {
	pid_t	pid;
	pid_t	child;		/* Its latest, if it is one that forks. */
	int	index;		/* Workers count from 0 as they are created. */
	s64	progress;	/* The worker raises this while it runs. */
	s64	value;		/* Each program gives this its own meaning. */
};

struct worker *create_worker(void (*work)(struct worker *), int policy,
			     unsigned long cpus);
void release_workers(void);
struct worker *start_worker(void (*work)(struct worker *), int policy,
			    unsigned long cpus);
struct worker *worker(int index);
s64 total_progress(struct worker *first, int count);
bool runs_within(struct worker *w, s64 ticks);
int count_running_within(s64 ticks);
s64 cpu_time_beside_hog(pid_t pid);
void kill_worker(struct worker *w);
void kill_workers(void);

/* turn-log.c: a log of which worker had the CPU, in order */
void open_turn_log(int turns, bool timed);
bool has_turn(struct worker *self);
int log_turn(struct worker *self);
bool log_if_new_turn(struct worker *self);
bool turn_log_full(s64 ticks);
void report_turn_log(void);

/* blocking-calls.c: the ways to block, chosen by the option call= */
void open_channels(int count);
void prepare_channel(struct worker *self);
bool block(struct worker *self, s64 sleep_time);
void wake(struct worker *w);

/* loops.c: endless loops and hogs, set up by the option hog= */
#define TIMEOUT	(60 * NSEC_PER_SEC)
void endless_loop(struct worker *self);
void read_zeros(struct worker *self, void *buffer, size_t size, int count);
void create_unlogged_tasks(bool blocking);
struct worker *start_loops(int count, int policy, unsigned long cpus);
struct worker *create_hogs(void);

/* kernel-locks.c: the kernel's locks, chosen by the option lock= */
struct lock {
	const char *name;
	void (*prepare)(void);
	void (*hold)(void);	/* Holds the lock for many milliseconds. */
	void (*need)(void);	/* Blocks while the lock is held. */
};

const struct lock *open_lock(void);
void prepare_holder(const struct lock *lock);
void close_lock(void);

/* A worker that is to take a lock at a chosen moment keeps its step in value. */
enum step { PREPARING, READY, BEGIN, BEGUN, ENDED };

struct worker *prepare_worker(void (*work)(struct worker *), unsigned long cpus);
void wait_for_start(struct worker *self);
void tell_to_start(struct worker *w);

/* background.c: what a background task may do. A NULL name ends the list. */
#define SHARED_FILE	"/tmp/shared"
struct behaviour {
	const char *name;
	void (*work)(struct worker *self);
	bool early;	/* has made progress before the others start */
};

extern const struct behaviour behaviours[];
void prepare_background(void);

/* done.c: ends the workers, and prints {"done":true} as the last line */
int report_done(void);

#endif
