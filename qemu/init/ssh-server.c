// SPDX-License-Identifier: GPL-2.0-only
/* Starts dropbear. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "init.h"

pid_t start_ssh_server(void)
{
	char pid_file[32], byte;
	int listening[2];
	pid_t pid;

	/* dropbear writes its pid file, here this pipe, once it listens. */
	if (pipe(listening))
		fatal("cannot make a pipe");
	sprintf(pid_file, "/proc/self/fd/%d", listening[1]);

	pid = fork();
	if (!pid) {
		/*
		 * If argv[0] were a path, dropbear would execute itself again
		 * for each connection, which only costs time here.
		 */
		execl("/sbin/dropbear", "dropbear", "-F", "-E", "-s", "-m",
		      "-j", "-k", "-W", "1048576", "-r", HOST_KEY,
		      "-P", pid_file, "-p", "0.0.0.0:22", NULL);
		_exit(1);
	}

	close(listening[1]);
	errno = 0;
	if (read(listening[0], &byte, 1) != 1)
		fatal("the ssh server did not start");
	return pid;
}
