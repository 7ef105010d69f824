// SPDX-License-Identifier: GPL-2.0-only
/* An endless loop has a soft RLIMIT_CPU of one second and a hard one of two. */
#include "../lib/lib.h"

static struct worker *limited;

static void on_xcpu(int signal UNUSED)
{
	if (!limited->value)
		limited->value = read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

static void loop(struct worker *self)
{
	struct rlimit limit = { 1, 2 };

	limited = self;
	signal(SIGXCPU, on_xcpu);
	MUST(setrlimit(RLIMIT_CPU, &limit));
	endless_loop(self);
}

int main(void)
{
	struct worker *w;
	int status = 0;

	become_controller();
	w = start_worker(loop, aufair_policy(), CPU(0));
	sleep_for(NSEC_PER_SEC * 1.9);
	report("earlyEnd", state_of(w->pid) == 'Z');
	WAIT_FOR(waitpid(w->pid, &status, WNOHANG), 500);

	report("warnedAt", w->value);
	report("signal", WIFSIGNALED(status) ? WTERMSIG(status) : 0);
	return report_done();
}
