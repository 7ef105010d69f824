// SPDX-License-Identifier: GPL-2.0-only
/* Access to /proc, /sys, cgroups and the kernel log. */
#include "lib.h"

#include <stdarg.h>
#include <sys/klog.h>
#include <sys/mount.h>
#include <sys/stat.h>

#define READ_WHOLE_LOG	3

/* Returns NULL if the file cannot be opened. Each call reuses the buffer. */
char *read_file(const char *format, ...)
{
	static char text[1 << 18];
	ssize_t got, size = 0;
	char path[128];
	va_list args;
	int fd;

	va_start(args, format);
	vsnprintf(path, sizeof(path), format, args);
	va_end(args);

	fd = open(path, O_RDONLY);
	if (fd < 0)
		return NULL;
	while ((got = read(fd, text + size, sizeof(text) - 1 - size)) > 0)
		size += got;
	close(fd);
	text[size] = 0;
	return text;
}

int write_file(const char *path, const char *format, ...)
{
	int written, fd = open(path, O_WRONLY);
	char text[64];
	va_list args;

	if (fd < 0)
		return -1;
	va_start(args, format);
	written = write(fd, text, vsnprintf(text, sizeof(text), format, args));
	va_end(args);
	close(fd);
	return written;
}

/* Fields are numbered as in proc(5); the name, field 2, may hold spaces. */
static char *find_stat_field(pid_t pid, int field)
{
	char *at = read_file("/proc/%d/stat", pid);

	if (!at)
		die("task %d is gone", pid);
	at = strrchr(at, ')');
	for (int i = 2; i < field; i++)
		at = strchr(at, ' ') + 1;
	return at;
}

s64 stat_field(pid_t pid, int field)
{
	return atoll(find_stat_field(pid, field));
}

char state_of(pid_t pid)
{
	return *find_stat_field(pid, 3);
}

int cpu_of(pid_t pid)
{
	return stat_field(pid, 39);
}

/*
 * The tests take the highest CPUs offline first, so the online CPUs are
 * numbered from 0 without gaps.
 */
int online_cpus(void)
{
	const char *list = read_file("/sys/devices/system/cpu/online") ?: "0";
	const char *last = strrchr(list, '-');

	return last ? atoi(last + 1) + 1 : 1;
}

int set_online(int cpu, bool online)
{
	char path[64];

	sprintf(path, "/sys/devices/system/cpu/cpu%d/online", cpu);
	return write_file(path, "%d", online);
}

/* Creates /cgroup/CONTROLLER/test in cgroup v1, which every kernel has. */
void make_cgroup(const char *controller)
{
	char path[64];

	sprintf(path, "/cgroup/%s", controller);
	if (!mkdir(path, 0755))
		MUST(mount("cgroup", path, "cgroup", 0, controller));
	mkdir(strcat(path, "/test"), 0755);
}

void join_cgroup(const char *controller, pid_t pid, bool inside)
{
	char path[64];

	sprintf(path, "/cgroup/%s/%stasks", controller, inside ? "test/" : "");
	MUST(write_file(path, "%d", pid));
}

const char *sched_debug(void)
{
	return read_file("/sys/kernel/debug/sched/debug") ?:
	       read_file("/proc/sched_debug");
}

const char *kernel_log(void)
{
	static char log[1 << 18];
	int size;

	MUST(size = klogctl(READ_WHOLE_LOG, log, sizeof(log) - 1));
	log[size] = 0;
	return log;
}
