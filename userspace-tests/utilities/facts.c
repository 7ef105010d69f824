// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reports the running kernel's features. The suite skips what it cannot test.
 */
#include "../lib/lib.h"

#include <sys/utsname.h>

static bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* The policy is tried on a sleeping child, so a broken class hangs no task. */
static int policy_error(void)
{
	struct worker *w = create_worker(endless_loop, SCHED_OTHER, ALL_CPUS);

	return try_aufair(w->pid);
}

static bool has_quota(void)
{
	const char *controllers = read_file("/proc/cgroups");

	if (!controllers || !strstr(controllers, "\ncpu\t"))
		return false;
	make_cgroup("cpu");
	return exists("/cgroup/cpu/test/cpu.cfs_quota_us");
}

/* Whether there is a sleep state that needs nothing of the firmware. */
static bool can_sleep(void)
{
	const char *states = read_file("/sys/power/state");

	return strstr(states, "freeze") || strstr(states, "disk");
}

int main(void)
{
	struct utsname name;
	int word = 0;

	MUST(uname(&name));
	report_text("release", name.release);
	report("smp", !!strstr(name.version, "SMP"));
	report("cpus", online_cpus());
	report("severalCpus", exists("/sys/devices/system/cpu/cpu1"));
	report("switchEvents", exists("/run/tracing/events/sched"));
	report("tick", tick_length());
	report("policyError", policy_error());
	report("setattr", try_setattr(0, SCHED_OTHER, 0) != ENOSYS);
	report("futexPi", !futex(&word, FUTEX_LOCK_PI, 0, 0));
	report("hotplug", exists("/sys/devices/system/cpu/cpu1/online"));
	report("tracepoints", exists("/run/tracing/events/aufair"));
	report("debugOutput", !!sched_debug());
	report("lockdep", exists("/proc/lockdep"));
	report("preempt", !!strstr(name.version, "PREEMPT "));
	report("suspendTest", exists("/sys/power/pm_test") && can_sleep());
	report("rescueOff", !!strstr(kernel_log(), "AUFAIR: no rescue"));
	report("ioUring",
	       syscall(SYS_io_uring_setup, 0, NULL) && errno != ENOSYS);
	report("functionTracer", exists("/run/tracing/instances") &&
				 exists("/run/tracing/set_ftrace_filter"));
	report("quota", has_quota());
	report_text("cgroups", read_file("/proc/cgroups"));
	return report_done();
}
