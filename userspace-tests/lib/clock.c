// SPDX-License-Identifier: GPL-2.0-only
/* Functions that read the clocks, sleep and spin. */
#include "lib.h"
#include "architecture.h"

s64 read_clock(clockid_t clock)
{
	struct timespec t;

	MUST(clock_gettime(clock, &t));
	return t.tv_sec * NSEC_PER_SEC + t.tv_nsec;
}

s64 now(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

s64 cpu_time(pid_t pid)
{
	clockid_t clock;

	errno = clock_getcpuclockid(pid, &clock);
	if (errno)
		die("no CPU clock for task %d", pid);
	return read_clock(clock);
}

/* The coarse clock advances once per tick, whatever HZ is. */
s64 tick_length(void)
{
	static struct timespec tick;

	if (!tick.tv_nsec)
		MUST(clock_getres(CLOCK_MONOTONIC_COARSE, &tick));
	return tick.tv_nsec;
}

/*
 * Returns the length of a slice that the host expects. Programs use it only to
 * size their waits.
 */
s64 slice_ticks(void)
{
	return atoll(getenv("AUFAIR_SLICE") ?: "100");
}

/*
 * Returns the number of ticks within which each of @tasks endless loops must
 * have had a turn. A task reaches weight 0 after fewer ageing picks than there
 * are weights, and few of the picks in between are of weight 0.
 */
s64 round_timeout(int tasks)
{
	s64 weights = atoll(getenv("AUFAIR_WEIGHTS") ?: "100");

	return 2 * (weights + 2 * tasks) * (slice_ticks() + 1);
}

void sleep_for(s64 time)
{
	struct timespec t = { time / NSEC_PER_SEC, time % NSEC_PER_SEC };

	while (nanosleep(&t, &t) && errno == EINTR)
		;
}

void sleep_ticks(s64 ticks)
{
	sleep_for(ticks * tick_length());
}

static bool several_cpus;

static void __attribute__((constructor)) count_cpus(void)
{
	several_cpus = strpbrk(read_file("/sys/devices/system/cpu/online") ?: "",
			       "-,");
}

/*
 * Spins on nops, which QEMU counts without executing anything, so guest time
 * passes quickly.
 *
 * With counted time (-icount), QEMU 7.2 lets the first busy CPU starve the
 * others, unless that CPU executes CPU_RELAX.
 */
void spin(void)
{
	for (int i = several_cpus ? 8 : 1; i--;)
		asm volatile(".rept 256\n\tnop\n\t.endr" ::: "memory");
	if (several_cpus)
		asm volatile(CPU_RELAX);
}

void spin_for(s64 time)
{
	for (s64 end = now() + time; now() < end;)
		for (int i = 0; i < 4; i++)
			spin();
}

/*
 * Returns how long one round of a worker's loop takes. A loop's number of
 * rounds then gives its CPU time, even in a class that does no accounting.
 */
s64 loop_round_time(void)
{
	static struct worker dummy;
	s64 begin = now();

	do {
		for (int i = 0; i < 100; i++) {
			INC(dummy.progress);
			spin();
		}
	} while (now() - begin < 10 * tick_length());
	return (now() - begin) / dummy.progress;
}
