// SPDX-License-Identifier: GPL-2.0-only
/*
 * Takes the solution through each run that the driver sends, and answers with
 * its log. A run has a process of its own, so the solution's variables start
 * afresh. That process has no input and no output but the log.
 */
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "player.h"

/* A step may take this many basic blocks, and more for each ready task. */
#define STEP_BLOCKS	200000
#define TASK_BLOCKS	5000

/* No slice is longer than half of this many ticks. */
#define PROBE_CALLS	2002

#define PAGE_BYTES	4096

struct run this_run;
struct activity activity;

static struct {
	int	has_hung;
	int	length;
	int	numbers[MAX_LOG];
} *shared;

void log_record(enum tag tag, const int *numbers, int count)
{
	int *end = &shared->numbers[shared->length];

	if (shared->length + count + 2 > MAX_LOG)
		_exit(0);
	end[0] = tag;
	end[1] = count;
	memcpy(end + 2, numbers, count * sizeof(*numbers));
	shared->length += count + 2;
	shared->has_hung |= tag == TAG_STOP && numbers[0] == STOP_STUCK;
}

static int pass_ticks(const struct step *step)
{
	int count = 0;

	do {
		stand_in_jiffies++;
		activity.blocks = 0;
		for (int cpu = 0; cpu < STAND_IN_CPUS; cpu++) {
			stand_in_cpu = queue_cpu = cpu;
			if (step->running & 1 << cpu)
				solution_on_tick(cpu);
		}
	} while (++count < step->ticks && !(activity.resched & ~step->preempted));
	return count;
}

/* Calls a function with arguments that it cannot read. Does its result vary? */
static bool probe(enum function function)
{
	void *nowhere = mmap(NULL, 256 * PAGE_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	long first = call_with(function, nowhere);

	for (int i = 1; i < PROBE_CALLS; i++) {
		stand_in_jiffies++;
		activity.blocks = 0;
		if (call_with(function, nowhere) != first)
			return true;
	}
	return false;
}

static int result_of(const struct step *step)
{
	switch (step->kind) {
	case STEP_BOOT:
		block_limit *= 10;
		solution_on_boot();
		run_initcalls();
		break;
	case STEP_WAKE:
		save_bitmap(step->cpu);
		solution_on_wake(step->cpu, step->task);
		break;
	case STEP_BLOCK:
	case STEP_REMOVE:
		solution_on_leave(step->cpu, step->task, step->kind == STEP_BLOCK);
		break;
	case STEP_YIELD:
		solution_on_yield(step->cpu);
		break;
	case STEP_INTERRUPT:
		break;
	case STEP_PREEMPT:
		solution_on_preempt(step->cpu);
		break;
	case STEP_TICKS:
		return pass_ticks(step);
	case STEP_PICK:
		return solution_on_schedule(step->cpu);
	case STEP_HIDE:
		restore_bitmap(step->cpu);
		break;
	case STEP_DRAWS:
		draw_many(call_draw);
		break;
	case STEP_PROBE:
		return probe(step->task);
	}
	return 0;
}

bool take_step(const struct step *step, struct reply *reply)
{
	static int nr_ready, event = -1;
	struct activity done;

	if (step->kind != STEP_BOOT && step->event != event) {
		event = step->event;
		want_weight(this_run.events[event].weight);
	}
	nr_ready += (step->kind == STEP_WAKE) - (step->kind == STEP_BLOCK || step->kind == STEP_REMOVE);
	block_limit = STEP_BLOCKS + TASK_BLOCKS * nr_ready;
	activity = (struct activity) { 0 };
	stand_in_cpu = step->caller;
	queue_cpu = step->cpu;

	reply->result = result_of(step);
	reply->resched = activity.resched;
	done = activity;
	block_limit = 0;
	if (this_run.shows_queues)
		log_changed_queues();
	log_record(TAG_REPLY, (int []) { reply->result, reply->resched, done.called, done.blocks,
					 done.random_words, done.other_words }, 6);
	return true;
}

static bool read_run(void)
{
	size_t heading = (char *)this_run.events - (char *)&this_run;

	return fread(&this_run, heading, 1, stdin) == 1 &&
	       fread(this_run.events, sizeof(struct event), this_run.count, stdin) == (size_t)this_run.count;
}

int main(void)
{
	int status;

	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	runtime_prepare();
	while (shared != MAP_FAILED && read_run()) {
		shared->length = 0;
		this_run.has_hung |= shared->has_hung;
		if (!fork()) {
			close(STDIN_FILENO);
			close(STDOUT_FILENO);
			runtime_start();
			play(&this_run);
			_exit(0);
		}

		/* The run catches its own faults. Any other signal is the host's. */
		if (wait(&status) < 0 || !WIFEXITED(status))
			return 3;
		fwrite(&shared->length, sizeof(int), 1 + shared->length, stdout);
		fflush(stdout);
	}
	return 0;
}
