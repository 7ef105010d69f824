// SPDX-License-Identifier: GPL-2.0-only
/* Reads a CPU's lists after each step. It trusts none of their pointers. */

#define CHECK_UNSANITIZED	__attribute__((no_sanitize("address", "undefined")))

/* Returns false if the list is damaged. */
static CHECK_UNSANITIZED bool check_read_list(struct list_head *head, int index,
					      struct check_queue *queue)
{
	struct list_head *node = head;

	for (; node->next != head; node = node->next) {
		int task = check_number_of(list_entry(node->next, struct task_struct, aufair.node));

		if (task < 0 || node->next->prev != node || queue->count == CHECK_TASKS)
			return false;
		queue->listed[queue->count].task = task;
		queue->listed[queue->count++].list = index;
	}
	return head->prev == node;
}

static CHECK_UNSANITIZED void check_read_lists(struct aufair_rq *aq, struct check_queue *queue)
{
	unsigned long expected[ARRAY_SIZE(aq->bitmap)] = { 0 };

	queue->count = 0;
	queue->wrong_bit = queue->damaged_list = -1;
	for (int i = 0; i < check_weights; i++) {
		struct list_head *head = &aq->lists[i];

		if (head->next == head && head->prev == head)
			continue;
		expected[BIT_WORD(i)] |= BIT_MASK(i);
		if (!check_read_list(head, i, queue))
			queue->damaged_list = i;
	}
	for (unsigned int word = 0; word < ARRAY_SIZE(expected); word++)
		if (expected[word] != aq->bitmap[word])
			queue->wrong_bit = word * BITS_PER_LONG + __ffs(expected[word] ^ aq->bitmap[word]);
}

static int check_list_of(const struct check_queue *queue, int task)
{
	for (int i = 0; i < queue->count; i++)
		if (queue->listed[i].task == task)
			return queue->listed[i].list;
	return -1;
}

/*
 * For a solution that keeps the zero index elsewhere than in aq->zero: the list
 * in which it puts a task of weight 0. The last task serves only for this.
 */
static int check_find_zero(int cpu)
{
	struct task_struct *p = check_task_on(cpu, CHECK_TASKS - 1);
	struct aufair_rq *aq = &check_lock(cpu)->aufair;
	unsigned long bitmap[ARRAY_SIZE(aq->bitmap)];
	static struct check_queue queue;

	memcpy(bitmap, aq->bitmap, sizeof(bitmap));
	aufair_add(aq, p, 0);
	check_read_lists(aq, &queue);
	aufair_del(aq, p);
	memcpy(aq->bitmap, bitmap, sizeof(bitmap));
	return max(check_list_of(&queue, CHECK_TASKS - 1), 0);
}

void check_read_queue(int cpu, struct check_queue *queue)
{
	struct aufair_rq *aq = &cpu_rq(cpu)->aufair;

	check_read_lists(aq, queue);
	if (!CHECK_USES_ZERO && queue->count && queue->damaged_list < 0)
		queue->zero = check_find_zero(cpu);
	else
		queue->zero = aq->zero;
}

void check_clear_bit_of(int task)
{
	struct aufair_rq *aq = &task_rq(&check_tasks[task])->aufair;
	static struct check_queue queue;

	check_read_lists(aq, &queue);
	__clear_bit(max(check_list_of(&queue, task), 0), aq->bitmap);
}
