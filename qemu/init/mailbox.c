// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes commands from the host without letting the host's timing affect the
 * guest.
 *
 * A packet arrives whenever the host sends it, and so no two ssh sessions are
 * alike. Here the guest starts each exchange: it fills the mailbox and writes
 * to the doorbell, a word on which the host has a gdb watchpoint. The machine
 * stops, the host reads and answers, and no guest time has passed when it goes
 * on.
 *
 * A worker is a process with a mailbox, and runs one command at a time. The
 * host gets another worker by typing a line on the console.
 *
 * qemu/channels/mailbox.ts is the other end. The host defines MAILBOX_ADDRESS.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "init.h"

/*
 * While a command is silent, its worker posts ALIVE at this interval, so the
 * host need not ping the guest.
 */
static const struct timespec heartbeat = { .tv_sec = 3 };

enum kind {
	/* From the guest */
	READY, OUTPUT, ERRORS, ALIVE, ENDED,
	/* From the host, in answer to READY or ENDED */
	RUN, APPEND, LEAVE,
};

static struct {
	/* Every write to a watched page is slow, so the doorbell fills one. */
	volatile uint32_t	doorbell[1024];
	uint32_t		kind;
	uint32_t		job;	/* the host's number for the job */
	uint32_t		value;	/* a size, seconds or an exit status */
	char			data[128 * 1024];
} *box;

static void post(enum kind kind, uint32_t value)
{
	box->kind = kind;
	box->value = value;
	__sync_synchronize();
	box->doorbell[0] = 1;
	__sync_synchronize();
}

static void execute(int output, int errors)
{
	static char *environment[] = {
		"PATH=/usr/sbin:/usr/bin:/sbin:/bin", "HOME=/root",
		"SHELL=/bin/sh", "USER=root", "LOGNAME=root", NULL,
	};
	sigset_t none;

	sigemptyset(&none);
	sigprocmask(SIG_SETMASK, &none, NULL);
	dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), 0);
	dup2(output, 1);
	dup2(errors, 2);
	if (!chdir("/root"))
		execle("/bin/sh", "sh", "-c", box->data, NULL, environment);
	_exit(127);
}

static pid_t start(int output, int errors)
{
	pid_t child = vfork();

	if (!child)
		execute(output, errors);
	if (child < 0)
		fatal("cannot start a command");
	close(output);
	close(errors);
	return child;
}

/* Posts what a pipe holds, and closes the pipe at end of file. */
static void relay(struct pollfd *from, enum kind kind)
{
	ssize_t size;

	if (from->fd < 0)
		return;
	size = read(from->fd, box->data, sizeof(box->data));
	if (size > 0) {
		post(kind, size);
	} else if (!size) {
		close(from->fd);
		from->fd = -1;
	}
}

/* This reaps any child, because process 1 also inherits orphans. */
static bool has_ended(pid_t child, int *status)
{
	pid_t pid;

	while ((pid = waitpid(-1, status, WNOHANG)) > 0)
		if (pid == child)
			return true;
	return false;
}

/* Runs the script that is in the mailbox, and returns its exit status. */
static int run(void)
{
	struct pollfd pipes[2];
	int ends[2][2], status;
	bool ended = false;
	sigset_t none;
	pid_t child;

	for (int i = 0; i < 2; i++) {
		if (pipe2(ends[i], O_CLOEXEC))
			fatal("cannot make a pipe");
		fcntl(ends[i][0], F_SETFL, O_NONBLOCK);
		pipes[i] = (struct pollfd) { .fd = ends[i][0], .events = POLLIN };
	}

	child = start(ends[0][1], ends[1][1]);

	/* One read empties a pipe, so nothing is left after the last round. */
	sigemptyset(&none);
	while (!ended) {
		ended = has_ended(child, &status);
		if (!ended && !ppoll(pipes, 2, &heartbeat, &none))
			post(ALIVE, heartbeat.tv_sec);
		relay(&pipes[0], OUTPUT);
		relay(&pipes[1], ERRORS);
	}

	close(pipes[0].fd);
	close(pipes[1].fd);
	return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void append(void)
{
	int file = open(UPLOAD_FILE, O_WRONLY | O_CREAT | O_APPEND, 0600);

	if (write(file, box->data, box->value) != (ssize_t)box->value)
		fatal("no room for the host's files");
	close(file);
}

static void end_ppoll(int signal __attribute__((unused)))
{
}

static void run_worker(void)
{
	sigset_t children, usual;

	box = mmap((void *)MAILBOX_ADDRESS, sizeof(*box), PROT_READ | PROT_WRITE,
		   MAP_SHARED | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
	if (box == MAP_FAILED)
		fatal("cannot map the mailbox");
	/* A debugger reaches only pages that are present. */
	memset(box->data, 0, sizeof(box->data));

	sigemptyset(&children);
	sigaddset(&children, SIGCHLD);
	sigprocmask(SIG_BLOCK, &children, &usual);
	signal(SIGCHLD, end_ppoll);

	post(READY, 0);
	while (box->kind != LEAVE) {
		if (box->kind == RUN) {
			post(ENDED, run());
		} else {
			append();
			post(READY, 0);
		}
	}

	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_SETMASK, &usual, NULL);
	munmap(box, sizeof(*box));
}

static void start_workers_on_demand(void)
{
	struct termios console;
	char byte;

	tcgetattr(0, &console);
	console.c_lflag &= ~ECHO;
	tcsetattr(0, TCSANOW, &console);
	signal(SIGCHLD, SIG_IGN);
	while (read(0, &byte, 1) == 1) {
		if (!fork()) {
			run_worker();
			break;
		}
	}
	_exit(0);
}

pid_t serve_mailbox(void)
{
	pid_t dispatcher = fork();

	if (!dispatcher)
		start_workers_on_demand();
	run_worker();
	return dispatcher;
}
