// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the emitted queue core on the host. Each line of input is an operation:
 * "a ID WEIGHT" adds, "d ID" deletes, "p" picks, "r" starts again. Each gets a
 * line of output: the task and weight that came out, or -1 -1; then whether
 * the bitmap matches the lists; then how many other tasks changed their list.
 */
#include "stand-ins/bitops.h"
#include "stand-ins/list.h"

#include "emitted.h"

#include <stdio.h>

#define TASKS	64

static struct aufair_queue queue;
static struct sched_aufair_entity tasks[TASKS], before[TASKS];

void stand_in_bug(const char *what)
{
	puts(what);
	__builtin_abort();
}

int main(void)
{
	char line[64];

	while (fgets(line, sizeof(line), stdin)) {
		struct sched_aufair_entity *out = NULL;
		int id = -1, weight = 0, moved = 0;
		bool exact = true;

		memcpy(before, tasks, sizeof(tasks));
		sscanf(line + 1, "%d %d", &id, &weight);
		if (line[0] == 'r')
			for (int i = 0; i < AUFAIR_NB_WEIGHTS; i++)
				INIT_LIST_HEAD(&queue.lists[i]);
		else if (line[0] == 'a')
			aufair_queue_add(&queue, &tasks[id], weight);
		else if (line[0] == 'd')
			aufair_queue_take(&queue, out = &tasks[id], tasks[id].index);
		else if (find_first_bit(queue.bitmap, AUFAIR_NB_WEIGHTS) <
			 AUFAIR_NB_WEIGHTS)
			out = aufair_queue_pick(&queue);

		for (int i = 0; i < AUFAIR_NB_WEIGHTS; i++)
			exact &= test_bit(i, queue.bitmap) !=
				 list_empty(&queue.lists[i]);
		for (int i = 0; i < TASKS; i++)
			moved += i != id && tasks[i].index != before[i].index;
		printf("%d %d %d %d\n", out ? (int)(out - tasks) : -1,
		       out ? out->weight : -1, exact, moved);
	}
	return 0;
}
