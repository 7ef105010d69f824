// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes a solution through scenarios, and reports each step as a line of JSON.
 * It judges nothing. ../driver.ts writes its input, and describes both formats.
 *
 * Each run has a process of its own, so the solution's variables start afresh.
 * An event that is impossible at its place is skipped, so that any part of a
 * scenario is a scenario too.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "runtime.h"

#define MAX_EVENTS	4096
#define DRAWS		1000000

/* A step may take this many basic blocks, and more for each ready task. */
#define STEP_BLOCKS	200000
#define TASK_BLOCKS	5000

/* A solution that asks for a pick on every tick would make a run very long. */
#define RUN_STEPS	300
#define EVENT_STEPS	4

struct event {
	char	kind[16];
	int	cpu, task, ticks, weight;
};

static struct {
	int	running;	/* a task, or CHECK_NO_TASK */
	bool	preempted;	/* a higher class has the CPU */
	bool	preempt_next;	/* one takes it before the next pick */
} cpus[CHECK_CPUS];

/* The CPU of each ready task, plus one. */
static int homes[CHECK_TASKS];
static int nr_ready, nr_steps;
static bool reports_queues;

static void report_if_changed(int cpu, const struct check_queue *queue, bool *is_first)
{
	size_t size = (char *)&queue->listed[queue->count] - (char *)queue;
	static struct check_queue last[CHECK_CPUS];

	if (!memcmp(queue, &last[cpu], size))
		return;
	memcpy(&last[cpu], queue, size);

	printf("%s{\"cpu\":%d,\"zero\":%d,\"wrongBit\":%d,\"damagedList\":%d,\"listed\":[",
	       *is_first ? "" : ",", cpu, queue->zero, queue->wrong_bit, queue->damaged_list);
	for (int i = 0; i < queue->count; i++)
		printf("%s[%d,%d]", i ? "," : "", queue->listed[i].task, queue->listed[i].list);
	printf("]}");
	*is_first = false;
}

/* The step is named before it is taken, so that a crash has a place. */
static void begin_step(const char *kind, int cpu, int task)
{
	printf("{\"kind\":\"%s\",\"cpu\":%d,\"task\":%d}\n", kind, cpu, task);
	nr_steps++;
	activity = (struct activity) { 0 };
	block_limit = STEP_BLOCKS + TASK_BLOCKS * nr_ready;
}

static void end_step(int result)
{
	static struct check_queue queues[CHECK_CPUS];
	struct activity done = activity;
	bool is_first = true;

	/* Reading a queue may call the solution, so no line is begun before. */
	for (int cpu = 0; reports_queues && cpu < CHECK_CPUS; cpu++)
		check_read_queue(cpu, &queues[cpu]);

	printf("{\"result\":%d,\"resched\":%u,\"blocks\":%lu,\"called\":%u,\"randomWords\":%ld,",
	       result, resched_cpus, done.blocks, done.called, done.random_words);
	if (done.has_bad_weight)
		printf("\"badWeight\":%d,", done.bad_weight);
	printf("\"draws\":[");
	for (int i = 0; i < done.nr_draws; i++)
		printf("%s%d", i ? "," : "", done.draws[i]);
	printf("],\"queues\":[");
	for (int cpu = 0; reports_queues && cpu < CHECK_CPUS; cpu++)
		report_if_changed(cpu, &queues[cpu], &is_first);
	printf("]}\n");
}

/* exit() could rewind the input, which the parent has yet to read. */
static void end_run(void)
{
	fflush(stdout);
	_exit(0);
}

static void preempt(int cpu)
{
	begin_step("preempt", cpu, cpus[cpu].running);
	check_preempt(cpu);
	cpus[cpu].running = CHECK_NO_TASK;
	cpus[cpu].preempted = true;
	cpus[cpu].preempt_next = false;
	end_step(0);
}

static void pick(int cpu)
{
	int task;

	begin_step("pick", cpu, cpus[cpu].running);
	task = check_pick(cpu);
	resched_cpus &= ~(1 << cpu);
	end_step(task);

	/* The kernel would not survive running such a task. */
	if (task == CHECK_BAD_TASK || (task >= 0 && homes[task] != cpu + 1))
		end_run();
	cpus[cpu].running = task;
}

static void schedule_where_needed(void)
{
	for (int cpu = 0; cpu < CHECK_CPUS; cpu++) {
		if (!(resched_cpus & 1 << cpu) || cpus[cpu].preempted)
			continue;
		if (cpus[cpu].preempt_next)
			preempt(cpu);
		else
			pick(cpu);
	}
}

static void wake(int cpu, int task)
{
	begin_step("wake", cpu, task);
	check_enqueue(cpu, task);
	homes[task] = cpu + 1;
	nr_ready++;
	end_step(0);
	if (cpus[cpu].running == CHECK_NO_TASK)
		check_resched(cpu);
}

/* A running task blocks. Any other is moved away, or changes its policy. */
static void leave(int task)
{
	int cpu = homes[task] - 1;
	bool blocks = cpus[cpu].running == task;

	begin_step(blocks ? "block" : "remove", cpu, task);
	check_dequeue(cpu, task, blocks);
	homes[task] = 0;
	nr_ready--;
	end_step(0);
	if (blocks)
		check_resched(cpu);
}

static void yield(int cpu)
{
	begin_step("yield", cpu, cpus[cpu].running);
	check_yield(cpu);
	end_step(0);
	check_resched(cpu);
}

static bool any_must_reschedule(void)
{
	for (int cpu = 0; cpu < CHECK_CPUS; cpu++)
		if (resched_cpus & 1 << cpu && !cpus[cpu].preempted)
			return true;
	return false;
}

/* All CPUs tick together. One step lasts until one of them must reschedule. */
static void pass_ticks(int left)
{
	while (left) {
		int count = 0;

		begin_step("ticks", 0, CHECK_NO_TASK);
		do {
			check_jiffies++;
			activity.blocks = 0;
			for (int cpu = 0; cpu < CHECK_CPUS; cpu++)
				if (cpus[cpu].running != CHECK_NO_TASK)
					check_tick(cpu);
		} while (++count < left && !any_must_reschedule());
		end_step(count);
		left -= count;
		schedule_where_needed();
	}
}

/* Counts the weights, and the differences between each and the one before. */
static void draw_many(void)
{
	int *counts = calloc(2 * check_weights, sizeof(int)), last = 0;

	begin_step("draws", 0, CHECK_NO_TASK);
	for (int i = 0; i < DRAWS; i++) {
		int weight;

		activity.blocks = 0;
		weight = check_draw();
		if (weight < 0 || weight >= check_weights) {
			printf("{\"outOfRange\":%d,\"word\":%u}\n", weight, last_random_word);
			return;
		}
		counts[weight]++;
		counts[check_weights + (weight - last + check_weights) % check_weights]++;
		last = weight;
	}
	printf("{\"randomWords\":%ld,\"otherWords\":%ld,\"counts\":[",
	       activity.random_words, activity.other_words);
	for (int i = 0; i < 2 * check_weights; i++)
		printf("%s%d", i ? "," : "", counts[i]);
	printf("]}\n");
}

static void play(const struct event *e)
{
	int running = cpus[e->cpu].running;

	next_weight = e->weight;
	if (!strcmp(e->kind, "wake") && !homes[e->task]) {
		wake(e->cpu, e->task);
	} else if (!strcmp(e->kind, "leave") && homes[e->task]) {
		leave(e->task);
	} else if (!strcmp(e->kind, "block") && running != CHECK_NO_TASK) {
		leave(running);
	} else if (!strcmp(e->kind, "yield") && running != CHECK_NO_TASK) {
		yield(e->cpu);
	} else if (!strcmp(e->kind, "ticks")) {
		pass_ticks(e->ticks);
	} else if (!strcmp(e->kind, "preempt") && !cpus[e->cpu].preempted) {
		preempt(e->cpu);
	} else if (!strcmp(e->kind, "preempt-next")) {
		cpus[e->cpu].preempt_next = true;
	} else if (!strcmp(e->kind, "resume") && cpus[e->cpu].preempted) {
		cpus[e->cpu].preempted = cpus[e->cpu].preempt_next = false;
		check_resched(e->cpu);
	} else if (!strcmp(e->kind, "clear-bit")) {
		check_clear_bit_of(e->task);
	} else if (!strcmp(e->kind, "seed")) {
		random_state = e->task;
	} else if (!strcmp(e->kind, "draws")) {
		draw_many();
	}
	schedule_where_needed();
}

static void run(const struct event *events, int count)
{
	for (int cpu = 0; cpu < CHECK_CPUS; cpu++)
		cpus[cpu].running = CHECK_NO_TASK;
	block_limit = 10 * STEP_BLOCKS;
	runtime_start();
	for (int i = 0; i < count && nr_steps < RUN_STEPS + EVENT_STEPS * count; i++)
		play(&events[i]);
	end_run();
}

int main(void)
{
	static struct event events[MAX_EVENTS];
	int count, queues, printing, status;

	runtime_prepare();
	while (scanf("%u %d %d %d", &replaced, &queues, &printing, &count) == 4) {
		for (struct event *e = events; e < events + count && count <= MAX_EVENTS; e++)
			if (scanf("%15s %d %d %d %d", e->kind, &e->cpu, &e->task, &e->ticks, &e->weight) != 5)
				return 2;
		reports_queues = queues;
		shows_printing = printing;
		if (!fork())
			run(events, count);
		if (wait(&status) < 0 || status)
			return 3;
		/* An empty line ends the run. */
		putchar('\n');
		fflush(stdout);
	}
	return 0;
}
