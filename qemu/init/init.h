/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef INIT_H
#define INIT_H

#include <stdbool.h>
#include <sys/types.h>

/* Tells the host what went wrong, and waits to be ended. */
void fatal(const char *what) __attribute__((noreturn));

/* If the guest has no such file, nobody logs in to it. */
#define HOST_KEY	"/etc/host-key"

/* What the host sends through the mailbox */
#define UPLOAD_FILE	"/run/upload"

/*
 * Takes commands until the host has no more for this process. Returns the pid
 * of the one that stays behind, to start others when the host asks.
 */
pid_t serve_mailbox(void);

void start_loopback(void);
/* Returns the number of the card that is up, or -1 if there is none. */
int start_network(void);
bool host_is_reachable(void);

/* Returns the server's pid once it listens. */
pid_t start_ssh_server(void);

/* What this program does when it is not process 1. Returns the exit status. */
int supervise(char **argv);

#endif
