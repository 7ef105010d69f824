// SPDX-License-Identifier: GPL-2.0-only
/*
 * run-test LIMITS COMMAND: runs one of a student's tests in the guest, until it
 * ends or passes a limit. It then prints the test's output, and on standard
 * error "HOW STATUS BUSY_SECONDS PRIORITY_REFUSED". The guest is of no use
 * afterwards.
 *
 * The file LIMITS has the test's seconds of CPU time, its seconds in all, and
 * 1 if a printed failure ends it. These depend on the kernel, so the file is
 * deleted before the test starts.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define MAX_OUTPUT	(2 << 20)
#define MAX_TASKS	3000
#define MIN_FREE_MEMORY	(64 << 20)

/* On this kernel, the usual number of SCHED_DEADLINE means AUFAIR. */
#define DEADLINE_POLICY	9
#define RESET_ON_FORK	1
#define CAP_SYS_PTRACE	19
#define READ_WHOLE_LOG	3

static int output[2];
static char text[MAX_OUTPUT];
static size_t text_size;

static void die(const char *what)
{
	perror(what);
	exit(1);
}

/* Neither a fault nor a real-time test can keep a deadline task from the CPU. */
static void outrank_everything(void)
{
	struct {
		uint32_t size, policy;
		uint64_t flags;
		uint32_t nice, priority;
		uint64_t runtime, deadline, period;
	} attr = {
		.size = sizeof(attr), .policy = DEADLINE_POLICY,
		.flags = RESET_ON_FORK, .runtime = 80e6, .deadline = 100e6,
	};

	if (syscall(SYS_sched_setattr, 0, &attr, 0))
		die("sched_setattr");
}

/*
 * The boot takes longer with more files, and the choice of kernel with more
 * words. Neither may shift a test against the tick, or show in its clock.
 */
static void await_fixed_start(void)
{
	struct timespec start;

	clock_gettime(CLOCK_MONOTONIC, &start);
	start = (struct timespec) { .tv_sec = (start.tv_sec / 30 + 1) * 30 };
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &start, NULL);
}

static void execute(const char *command, const sigset_t *signals)
{
	int score = open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);

	dprintf(score, "1000");
	/* The memory of this process and of init says which kernel this is. */
	prctl(PR_CAPBSET_DROP, CAP_SYS_PTRACE);
	setsid();
	sigprocmask(SIG_SETMASK, signals, NULL);
	dup2(output[1], 1);
	dup2(output[1], 2);
	execl("/bin/sh", "sh", "-c", command, NULL);
	_exit(127);
}

/* Returns the seconds for which the CPU has not been idle since the boot. */
static double read_clocks(double *uptime)
{
	FILE *file = fopen("/proc/uptime", "r");
	double idle;

	if (!file || fscanf(file, "%lf %lf", uptime, &idle) != 2)
		die("/proc/uptime");
	fclose(file);
	return *uptime - idle;
}

static bool starts_a_line(const char *word, size_t from)
{
	const char *found = text + from;

	for (; (found = memmem(found, text + text_size - found, word, strlen(word))); found++)
		if (found == text || found[-1] == '\n')
			return true;
	return false;
}

/* Returns whether what has arrived plainly reports a failure. */
static bool read_output(void)
{
	size_t from = text_size > 8 ? text_size - 8 : 0;
	ssize_t size = read(output[0], text + text_size, sizeof(text) - text_size);

	text_size += size > 0 ? size : 0;
	return starts_a_line("FAIL", from) || starts_a_line("not ok", from);
}

static const char *exhausted_resource(void)
{
	struct sysinfo info;

	sysinfo(&info);
	if (info.procs > MAX_TASKS)
		return "tasks";
	if ((uint64_t)info.freeram * info.mem_unit < MIN_FREE_MEMORY)
		return "memory";
	return text_size == sizeof(text) ? "output" : NULL;
}

static bool was_priority_refused(void)
{
	static char log[1 << 18];

	if (klogctl(READ_WHOLE_LOG, log, sizeof(log) - 1) < 0)
		die("klogctl");
	return strstr(log, "aufair: a priority was refused");
}

int main(int argc, char **argv)
{
	const struct timespec interval = { .tv_sec = 1 };
	double max_busy, max_seconds, started, now, busy_before, busy;
	sigset_t children, usual;
	const char *how = NULL;
	int status = 0, ends_early;
	bool has_failed;
	FILE *limits;
	pid_t test;

	limits = argc == 3 ? fopen(argv[1], "r") : NULL;
	if (!limits ||
	    fscanf(limits, "%lf %lf %d", &max_busy, &max_seconds, &ends_early) != 3 ||
	    fclose(limits) || unlink(argv[1]))
		die("limits");

	/* Nobody waits at this pipe, so that printing wakes nobody. */
	if (pipe2(output, O_CLOEXEC) || fcntl(output[0], F_SETFL, O_NONBLOCK) ||
	    fcntl(output[0], F_SETPIPE_SZ, 4 * MAX_OUTPUT) < 0)
		die("pipe");
	sigemptyset(&children);
	sigaddset(&children, SIGCHLD);
	sigprocmask(SIG_BLOCK, &children, &usual);
	outrank_everything();
	await_fixed_start();
	busy_before = read_clocks(&started);
	test = fork();
	if (test < 0)
		die("fork");
	if (!test)
		execute(argv[2], &usual);

	while (!how) {
		sigtimedwait(&children, NULL, &interval);
		busy = read_clocks(&now) - busy_before;
		has_failed = read_output();
		how = exhausted_resource();
		if (!how && waitpid(test, &status, WNOHANG) == test)
			how = WIFEXITED(status) ? "exit" : "signal";
		if (!how && has_failed && ends_early)
			how = "failure";
		if (!how && (busy > max_busy || now - started > max_seconds))
			how = "time";
	}

	/* What the test has left behind must not starve those who report. */
	kill(-1, SIGSTOP);
	kill(getppid(), SIGCONT);
	read_output();
	/* Of a flood, the start is enough. */
	fwrite(text, 1, text_size == sizeof(text) ? 8192 : text_size, stdout);
	fflush(stdout);
	fprintf(stderr, "%s %d %.2f %d\n", how,
		WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), busy,
		was_priority_refused());
	return 0;
}
