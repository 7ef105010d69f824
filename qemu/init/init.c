// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest's first process. It mounts the file systems, and then serves the
 * mailbox, ssh or both.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "init.h"

#define RNDADDENTROPY	_IOW('R', 0x03, int[2])
#define RNDRESEEDCRNG	_IO('R', 0x07)

/* Without a seed, the ssh server's getrandom() waits for entropy forever. */
static void seed_random(void)
{
	struct {
		int bits, size;
		char bytes[64];
	} seed = { .bits = 512, .size = 64 };
	int from = open("/etc/random-seed", O_RDONLY);
	int to = open("/dev/urandom", O_WRONLY);

	if (read(from, seed.bytes, seed.size) != seed.size ||
	    ioctl(to, RNDADDENTROPY, &seed))
		fatal("cannot seed the random generator");
	/* A restored guest must not repeat its snapshot's random numbers. */
	ioctl(to, RNDRESEEDCRNG);
	close(from);
	close(to);
}

/*
 * renew SECONDS: reseeds a guest that was restored from a snapshot, and sets
 * its clock. The host runs this once the uploaded files are unpacked.
 */
static int renew(const char *seconds)
{
	struct timespec now = { .tv_sec = atoll(seconds) };

	seed_random();
	return unlink(UPLOAD_FILE) || clock_settime(CLOCK_REALTIME, &now);
}

/*
 * Old kernels have the tracing files only in debugfs, and new ones may have
 * them only in tracefs.
 */
static void mount_tracing(void)
{
	const char *path = "/sys/kernel/tracing";

	if (mount("tracefs", path, "tracefs", 0, NULL))
		path = "/sys/kernel/debug/tracing";
	symlink(path, "/run/tracing");
}

static void check_timers(void)
{
	struct timespec step;

	if (!clock_getres(CLOCK_MONOTONIC, &step) && step.tv_nsec > 1000)
		dprintf(1, "guest: note: timers go in steps of %ld us\n",
			(step.tv_nsec + 500) / 1000);
}

static void serve_ssh(int card)
{
	pid_t server;

	errno = 0;
	if (card < 0)
		fatal("the kernel has no network driver. It needs CONFIG_VIRTIO_NET or CONFIG_E1000, built in");
	server = start_ssh_server();
	dprintf(1, "guest: ready on card %d\n", card);

	/* This also reaps the orphans that process 1 inherits. */
	while (wait(NULL) != server)
		;
	dprintf(1, "guest: lost: the ssh server has ended\n");
}

int main(int argc, char **argv)
{
	int card;

	if (argc == 2 && !strcmp(argv[0], "renew"))
		return renew(argv[1]);
	if (getpid() != 1)
		return argc > 1 ? supervise(argv) : 2;

	if (mount("proc", "/proc", "proc", 0, NULL))
		fatal("the kernel needs CONFIG_PROC_FS");
	/* A kernel may lack these; whatever needs them will say so. */
	mount("sysfs", "/sys", "sysfs", 0, NULL);
	mount("debugfs", "/sys/kernel/debug", "debugfs", 0, NULL);
	mount_tracing();
	mount("mqueue", "/dev/mqueue", "mqueue", 0, NULL);
	mount("devpts", "/dev/pts", "devpts", 0, NULL);
	sethostname("guest", 5);

	seed_random();
	start_loopback();
	card = start_network();
	check_timers();
	if (access(HOST_KEY, F_OK)) {
		pid_t dispatcher = serve_mailbox();

		/* The host may have sent keys through the mailbox. */
		if (!access(HOST_KEY, F_OK))
			kill(dispatcher, SIGKILL);
	}
	if (!access(HOST_KEY, F_OK))
		serve_ssh(card);

	signal(SIGCHLD, SIG_IGN);
	for (;;)
		pause();
}
