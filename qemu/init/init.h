/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef INIT_H
#define INIT_H

#include <stdbool.h>
#include <sys/types.h>

/* Prints an error on the console, and waits for the host to end the machine. */
void fatal(const char *what) __attribute__((noreturn));

/* The guest serves ssh only if this file exists. */
#define HOST_KEY	"/etc/host-key"

/* This file collects what the host uploads through the mailbox. */
#define UPLOAD_FILE	"/run/upload"

/*
 * Runs the host's commands until the host has no more for this process. Returns
 * the pid of the dispatcher, a child that keeps running and starts more workers
 * when the host asks.
 */
pid_t serve_mailbox(void);

void start_loopback(void);
/* Returns the number of the card that is up, or -1 if there is none. */
int start_network(void);
bool host_is_reachable(void);

/* Returns the server's pid once it listens. */
pid_t start_ssh_server(void);

/*
 * Runs the command in @argv, and returns its exit status. The program does this
 * when it is not process 1.
 */
int supervise(char **argv);

#endif
