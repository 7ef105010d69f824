// SPDX-License-Identifier: GPL-2.0-only
/*
 * An LD_PRELOAD library that turns each request for SCHED_OTHER into one for
 * AUFAIR. Benchmarks such as cyclictest set their threads' policy, and know
 * only the stock ones.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(name)	((typeof(&name))dlsym(RTLD_NEXT, #name))
#define FIRST_ATTR_SIZE	48

struct attributes {
	uint32_t size, policy;
	uint64_t rest[15];
};

static int replaced(int policy)
{
	const char *aufair = getenv("AUFAIR_POLICY");

	if (aufair && (policy & ~SCHED_RESET_ON_FORK) == SCHED_OTHER)
		return policy | atoi(aufair);
	return policy;
}

int sched_setscheduler(pid_t pid, int policy, const struct sched_param *param)
{
	return REAL(sched_setscheduler)(pid, replaced(policy), param);
}

int pthread_setschedparam(pthread_t thread, int policy,
			  const struct sched_param *param)
{
	return REAL(pthread_setschedparam)(thread, replaced(policy), param);
}

/* Most C libraries have no function for sched_setattr(). */
long syscall(long number, ...)
{
	struct attributes copy, *given;
	va_list list;
	long a[6];

	va_start(list, number);
	for (int i = 0; i < 6; i++)
		a[i] = va_arg(list, long);
	va_end(list);

	given = (struct attributes *)a[1];
	if (number == SYS_sched_setscheduler) {
		a[1] = replaced(a[1]);
	} else if (number == SYS_sched_setattr && given &&
		   given->size <= sizeof(copy)) {
		memcpy(&copy, given, given->size ?: FIRST_ATTR_SIZE);
		copy.policy = replaced(copy.policy);
		a[1] = (long)&copy;
	}
	return REAL(syscall)(number, a[0], a[1], a[2], a[3], a[4], a[5]);
}
