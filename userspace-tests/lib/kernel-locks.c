// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pairs of system calls: one holds a kernel lock for a long time, and the other
 * needs the same lock.
 */
#include "lib.h"

#include <sys/mman.h>

#define FILE_NAME	"/tmp/contended"
#define LONG_WRITE	MIB
#define MANY_THREADS	2000

static struct {
	pid_t	holder;
	int	word;
} *state;

static int common_fd;

static void write_some(int fd, size_t size)
{
	void *zeros = mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS,
			   -1, 0);

	MUST(write(fd, zeros, size));
}

/* The inode's lock is an rwsem, or a mutex on old kernels. */
static void hold_inode(void)
{
	write_some(open(FILE_NAME, O_WRONLY), LONG_WRITE);
}

static void need_inode(void)
{
	write_some(open(FILE_NAME, O_WRONLY), 1);
}

/* A shared file position has a mutex. Old kernels take only the inode's. */
static void hold_position(void)
{
	write_some(common_fd, LONG_WRITE);
}

static void need_position(void)
{
	write_some(common_fd, 1);
}

/*
 * fork() takes the address space's rwsem for writing, and /proc takes it for
 * reading. With a large address space, fork() holds it for longer.
 */
static void grow_address_space(void)
{
	map_populated(16 * MIB);
}

static void hold_address_space(void)
{
	/* musl's fork() would block signals, and unblock them in user code. */
	if (!syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0))
		_exit(0);
}

static void need_address_space(void)
{
	read_file("/proc/%d/cmdline", state->holder);
}

/*
 * A move between cgroups waits for an RCU grace period. Meanwhile it holds the
 * per-CPU rwsem of CPU hotplug for reading.
 */
static void prepare_move(void)
{
	make_cgroup("freezer");
	/* For a while after one move, the next needs no grace period. */
	sleep_for(NSEC_PER_SEC / 2);
}

static void move_cgroup(void)
{
	join_cgroup("freezer", getpid(), true);
}

static void need_hotplug(void)
{
	MUST(set_online(online_cpus() - 1, false));
}

static int sleep_for_ever(void *unused UNUSED)
{
	for (;;)
		syscall(SYS_ppoll, NULL, 0, NULL, NULL, 0);
	return 0;
}

/* getpriority() visits every thread in one RCU read-side critical section. */
static void prepare_rcu(void)
{
	start_threads(sleep_for_ever, MANY_THREADS);
	prepare_move();
}

static void hold_rcu(void)
{
	for (;;)
		getpriority(PRIO_USER, 0);
}

/*
 * A task that wants the PI futex of an exiting task blocks or spins until the
 * exit is complete. Memory to free makes the exit take longer.
 */
static void own_futex(void)
{
	map_populated(4 * MIB);
	STORE(state->word, getpid());
}

static void hold_exit(void)
{
	_exit(0);
}

static void need_futex(void)
{
	futex(&state->word, FUTEX_LOCK_PI, 0, 0);
}

static const struct lock locks[] = {
	{ "inode", NULL, hold_inode, need_inode },
	{ "position", NULL, hold_position, need_position },
	{ "address-space", grow_address_space, hold_address_space,
	  need_address_space },
	{ "hotplug", prepare_move, move_cgroup, need_hotplug },
	{ "rcu", prepare_rcu, hold_rcu, move_cgroup },
	{ "exit", own_futex, hold_exit, need_futex },
};

const struct lock *open_lock(void)
{
	state = map_shared(sizeof(*state));
	MUST(common_fd = open(FILE_NAME, O_CREAT | O_WRONLY | O_TRUNC, 0600));
	for (int i = 0; i < ARRAY_SIZE(locks); i++)
		if (option_is("lock", locks[i].name))
			return &locks[i];
	errno = 0;
	die("lock= names no lock");
}

void prepare_holder(const struct lock *lock)
{
	STORE(state->holder, getpid());
	if (lock->prepare)
		lock->prepare();
}

void close_lock(void)
{
	unlink(FILE_NAME);
}

/*
 * A worker waits for BEGIN in self->value, without any system call that could
 * block on the lock.
 */
void wait_for_start(struct worker *self)
{
	STORE(self->value, READY);
	while (LOAD(self->value) != BEGIN)
		futex((int *)&self->value, FUTEX_WAIT, READY, 0);
	STORE(self->value, BEGUN);
}

struct worker *prepare_worker(void (*work)(struct worker *), unsigned long cpus)
{
	struct worker *w = start_worker(work, SCHED_OTHER, cpus);

	if (!WAIT_FOR(LOAD(w->value) == READY,
		      60 * NSEC_PER_SEC / tick_length()))
		die("task %d did not get ready", w->pid);
	return w;
}

void tell_to_start(struct worker *w)
{
	STORE(w->value, BEGIN);
	futex((int *)&w->value, FUTEX_WAKE, 1, 0);
}
