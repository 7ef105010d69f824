// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the emitted queue core on the host. Each line of input is an operation:
 * "a ID WEIGHT" adds, "d ID" deletes, "p" picks, "r" starts again. Each gets a
 * line of output: the task and weight that came out, or -1 -1; then whether
 * the bitmap matches the lists; then how many other tasks changed their list.
 */
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

typedef unsigned long u64;
typedef unsigned short u16;
typedef unsigned char u8;

struct list_head {
	struct list_head *next, *prev;
};

#define INIT_LIST_HEAD(head)	((head)->next = (head)->prev = (head))
#define list_empty(head)	((head)->next == (head))
#define list_first_entry(head, type, member) \
	((type *)((char *)(head)->next - offsetof(type, member)))

static void list_add_tail(struct list_head *node, struct list_head *head)
{
	*node = (struct list_head) { head, head->prev };
	head->prev = head->prev->next = node;
}

static void list_del_init(struct list_head *node)
{
	node->prev->next = node->next;
	node->next->prev = node->prev;
	INIT_LIST_HEAD(node);
}

#define BITS_PER_LONG		64
#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define DECLARE_BITMAP(name, bits)	unsigned long name[((bits) + 63) / 64]
#define bitmap_zero(map, bits)	memset(map, 0, sizeof(map))
#define __set_bit(bit, map)	((map)[(bit) / 64] |= 1UL << (bit) % 64)
#define __clear_bit(bit, map)	((map)[(bit) / 64] &= ~(1UL << (bit) % 64))
#define test_bit(bit, map)	((map)[(bit) / 64] >> (bit) % 64 & 1)
#define __ffs(word)		__builtin_ctzl(word)

#include "emitted.h"

#define TASKS	64

static struct aufair_queue queue;
static struct sched_aufair_entity tasks[TASKS], before[TASKS];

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
			aufair_queue_init(&queue);
		else if (line[0] == 'a')
			aufair_queue_add(&queue, &tasks[id], weight);
		else if (line[0] == 'd')
			aufair_queue_del(&queue, out = &tasks[id]);
		else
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
