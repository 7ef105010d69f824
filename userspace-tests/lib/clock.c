// SPDX-License-Identifier: GPL-2.0-only
/* Reading time, and passing it. */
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

/* What the host expects. Programs use it only to size their waits. */
s64 slice_ticks(void)
{
	return atoll(getenv("AUFAIR_SLICE") ?: "100");
}

/*
 * Ticks within which each of so many endless loops must have had a turn. A
 * task reaches weight 0 after fewer ageing picks than there are weights, and
 * few of the picks in between are of weight 0.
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
 * QEMU counts a nop without executing anything, so guest time flies.
 *
 * With counted time, QEMU 7.2 lets the first busy CPU starve the
 * others, unless that one gives way.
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
 * How long one round of a worker's loop takes. By their rounds, loops tell the
 * CPU time that they got from a class that does not account for it.
 */
s64 loop_round_time(void)
{
	static struct worker nobody;
	s64 begin = now();

	do {
		for (int i = 0; i < 100; i++) {
			INC(nobody.progress);
			spin();
		}
	} while (now() - begin < 10 * tick_length());
	return (now() - begin) / nobody.progress;
}
