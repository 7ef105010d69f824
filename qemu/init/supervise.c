// SPDX-License-Identifier: GPL-2.0-only
/*
 * supervise COMMAND [ARGUMENT...]: the parent of each command from the host.
 * The ssh server can report only some signals, so this turns every death by
 * a signal into the status 128 + N.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init.h"

#define GRACE_SECONDS	10

static void execute(char **argv)
{
	execvp(argv[1], argv + 1);
	if (errno == ENOEXEC) {
		/* A script without "#!" */
		argv[0] = "sh";
		execv("/bin/sh", argv);
	}
	dprintf(2, "%s: %s\n", argv[1],
		errno == ENOENT ? "not found" : strerror(errno));
	_exit(errno == ENOENT ? 127 : 126);
}

/*
 * If the command has taken the network down, its status cannot reach the host
 * over ssh. This then reports it on the console.
 */
static void check_network(int status)
{
	for (int waited = 0; !host_is_reachable(); waited++) {
		if (waited == GRACE_SECONDS) {
			dprintf(open("/dev/console", O_WRONLY | O_NOCTTY),
				"guest: lost: the command ended with status %d, and left the network down\n",
				status);
			return;
		}
		sleep(1);
	}
}

int supervise(char **argv)
{
	sigset_t all, usual;
	pid_t child;
	int status;

	/* Without a terminal, we start in the ssh server's process group. */
	setsid();

	/* A signal for the whole process group is not meant for us. */
	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, &usual);
	child = fork();
	if (child < 0) {
		perror("fork");
		return 126;
	}
	if (!child) {
		sigprocmask(SIG_SETMASK, &usual, NULL);
		execute(argv);
	}

	/* Our copies must not keep a pipe open that the command has closed. */
	close(0);
	close(1);
	close(2);
	waitpid(child, &status, 0);
	status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
	if (!access(HOST_KEY, F_OK))
		check_network(status);
	return status;
}
