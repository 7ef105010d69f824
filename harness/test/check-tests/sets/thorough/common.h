/* SPDX-License-Identifier: GPL-2.0-only */
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SCHED_AUFAIR	6
#define MAX_TASKS	120

struct shared {
	volatile long progress[MAX_TASKS];
	volatile int running;
};

extern struct shared *shared;

void spin(int task);
void start_tasks(int count, void (*work)(int));
void stop_tasks(void);
void expect_fair(const char *what, int count, double ratio);

#define EXPECT(holds, ...) do {			\
	if (!(holds)) {				\
		printf("FAIL: " __VA_ARGS__);	\
		exit(1);			\
	}					\
} while (0)
