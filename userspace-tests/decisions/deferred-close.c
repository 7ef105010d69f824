// SPDX-License-Identifier: GPL-2.0-only
/*
 * A task closes a file with dup2(), which leaves the last part of that for its
 * way out of the kernel. The first part wakes a hog. How long does it take
 * until the file's flock() is free?
 *
 *   policy=NAME
 */
#include "../lib/lib.h"

#include <sys/file.h>

#define FILE_NAME	"/tmp/closed"

static int open_with_record_lock(void)
{
	struct flock whole = { .l_type = F_WRLCK };
	int file;

	MUST(file = open(FILE_NAME, O_CREAT | O_RDWR, 0600));
	MUST(fcntl(file, F_SETLKW, &whole));
	return file;
}

static void closer(struct worker *self)
{
	int file = open_with_record_lock();

	MUST(flock(file, LOCK_EX));
	INC(self->progress);
	while (!LOAD(self->value))
		spin();
	MUST(dup2(STDIN_FILENO, file));
	for (;;)
		spin();
}

static void hog(struct worker *self)
{
	open_with_record_lock();
	endless_loop(self);
}

int main(int argc UNUSED, char **argv)
{
	struct worker *task, *waiter;
	s64 begin;
	int file;

	parse_options(argv);
	become_controller();
	task = start_worker(closer, policy_named(option("policy", "aufair")), CPU(0));
	if (!WAIT_FOR(LOAD(task->progress), 1000))
		die("the file was not locked");
	waiter = start_worker(hog, SCHED_OTHER, CPU(0));
	/* The task runs only once the hog waits for the record lock. */
	STORE(task->value, 1);
	if (!WAIT_FOR(LOAD(waiter->progress), 1000))
		die("the hog did not wake");

	begin = now();
	MUST(file = open(FILE_NAME, O_RDWR));
	while (flock(file, LOCK_EX | LOCK_NB) && now() - begin < TIMEOUT)
		sleep_for(NSEC_PER_SEC / 50);
	report("elapsed", now() - begin);
	report("happened", !flock(file, LOCK_EX | LOCK_NB));
	unlink(FILE_NAME);
	return report_done();
}
