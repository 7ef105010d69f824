// SPDX-License-Identifier: GPL-2.0-only
/* Six ways for a worker to block, and for another task to wake it. */
#include "lib.h"

#include <poll.h>
#include <sys/prctl.h>

enum call { NANOSLEEP, PIPE, POLL, FUTEX, WAITPID, SIGNAL, NR_CALLS };

static const char * const names[NR_CALLS] = {
	"nanosleep", "pipe", "poll", "futex", "waitpid", "signal",
};

static struct channel {
	int	pipe[2];
	int	word;
	pid_t	child;
} *channels;

static enum call call;
static sigset_t wake_signal;

void open_channels(int count)
{
	while (call < NR_CALLS && !option_is("call", names[call]))
		call++;
	if (call == NR_CALLS)
		die("call= names no way to block");

	channels = map_shared((count + 1) * sizeof(*channels));
	for (int i = 0; i < count && (call == PIPE || call == POLL); i++)
		MUST(pipe(channels[i].pipe));

	sigaddset(&wake_signal, SIGUSR1);
	sigprocmask(SIG_BLOCK, &wake_signal, NULL);
}

/*
 * With call=waitpid, a worker needs a child to wait for. wake() stops that
 * child, which makes waitpid() return.
 */
void prepare_channel(struct worker *self)
{
	pid_t child;

	if (call != WAITPID)
		return;

	MUST(child = fork());
	if (!child) {
		prctl(PR_SET_PDEATHSIG, SIGKILL);
		for (;;)
			pause();
	}
	set_policy(child, SCHED_OTHER);
	channels[self->index].child = child;
}

/* Returns true if wake() or the timer ended the call, and false otherwise. */
bool block(struct worker *self, s64 sleep_time)
{
	struct channel *c = &channels[self->index];
	struct pollfd fd = { .fd = c->pipe[0], .events = POLLIN };
	char byte;

	switch (call) {
	case NANOSLEEP:
		sleep_for(sleep_time);
		return true;
	case PIPE:
		return read(fd.fd, &byte, 1) == 1;
	case POLL:
		return poll(&fd, 1, -1) == 1 && read(fd.fd, &byte, 1) == 1;
	case FUTEX:
		futex(&c->word, FUTEX_WAIT, 0, 0);
		return __atomic_exchange_n(&c->word, 0, __ATOMIC_ACQ_REL);
	case WAITPID:
		return waitpid(c->child, NULL, WUNTRACED) == c->child &&
		       !kill(c->child, SIGCONT);
	default:
		return sigwaitinfo(&wake_signal, NULL) == SIGUSR1;
	}
}

void wake(struct worker *w)
{
	struct channel *c = &channels[w->index];

	switch (call) {
	case NANOSLEEP:
		/* Keep the CPU until a short sleep has run out. */
		spin_for(2 * tick_length());
		break;
	case PIPE:
	case POLL:
		MUST(write(c->pipe[1], "", 1));
		break;
	case FUTEX:
		STORE(c->word, 1);
		MUST(futex(&c->word, FUTEX_WAKE, 1, 0));
		break;
	case WAITPID:
		MUST(kill(c->child, SIGSTOP));
		break;
	default:
		MUST(kill(w->pid, SIGUSR1));
	}
}
