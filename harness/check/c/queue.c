// SPDX-License-Identifier: GPL-2.0-only
/* Reads each CPU's lists and bitmap after a step. It trusts none of their pointers. */
#include "stand-ins/bitops.h"
#include "stand-ins/list.h"
#include "player.h"

/* ../driver.ts reads this. The set bits come first, then each listed task and its list. */
struct queue {
	int	cpu, zero, damaged_list, nr_bits, count;
	int	numbers[MAX_WEIGHTS + 2 * MAX_TASKS];
};

/* Returns false if the list is damaged. */
static bool read_list(struct list_head *head, int index, struct queue *queue)
{
	struct list_head *node = head;

	for (; node->next != head; node = node->next) {
		int task = solution_number_of(solution_task_of(node->next));

		if (task < 0 || node->next->prev != node || queue->count + 2 > LENGTH_OF(queue->numbers))
			return false;
		queue->numbers[queue->count++] = task;
		queue->numbers[queue->count++] = index;
	}
	return head->prev == node;
}

static void read_queue(int cpu, struct queue *queue)
{
	struct aufair_rq *aq = solution_queue(cpu);
	struct list_head *lists = solution_lists(aq);
	const unsigned long *bitmap = solution_bitmap(aq);
	int bit;

	queue->cpu = cpu;
	queue->zero = solution_zero(aq);
	queue->damaged_list = -1;
	queue->count = 0;

	/* A bit behind the last is a delimiter, and says nothing of the lists. */
	for_each_set_bit(bit, bitmap, solution_weights)
		queue->numbers[queue->count++] = bit;
	queue->nr_bits = queue->count;

	for (int i = 0; i < solution_weights; i++) {
		struct list_head *head = &lists[i];

		if ((head->next != head || head->prev != head) && !read_list(head, i, queue))
			queue->damaged_list = i;
	}
}

void log_changed_queues(void)
{
	static struct queue last[STAND_IN_CPUS], queue;

	for (int cpu = 0; cpu < STAND_IN_CPUS; cpu++) {
		size_t size;

		read_queue(cpu, &queue);
		size = (char *)&queue.numbers[queue.count] - (char *)&queue;
		if (__builtin_memcmp(&queue, &last[cpu], size))
			log_record(TAG_QUEUE, memcpy(&last[cpu], &queue, size), size / sizeof(int));
	}
}

static DECLARE_BITMAP(saved_bitmap, MAX_WEIGHTS);

void save_bitmap(int cpu)
{
	bitmap_copy(saved_bitmap, solution_bitmap(solution_queue(cpu)), solution_weights);
}

void restore_bitmap(int cpu)
{
	bitmap_copy(solution_bitmap(solution_queue(cpu)), saved_bitmap, solution_weights);
}
