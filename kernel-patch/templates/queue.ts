import {text} from './text.js';

/** The queue core. It needs only lists, bit operations and the entity, so it also compiles on the host. */
export const queueType = text`
/*
 * The waiting tasks of one CPU, in a ring of lists. lists[zero] holds the
 * tasks of weight 0, the next list those of weight 1, and so on around the
 * ring. A bit is set in the bitmap exactly where a list has tasks.
 */
struct aufair_queue {
	unsigned int		zero;
	DECLARE_BITMAP(bitmap, AUFAIR_NB_WEIGHTS);
	struct list_head	lists[AUFAIR_NB_WEIGHTS];
};
`;

export const queueOperations = text`
/*
 * The queue: a ring of lists. Every operation takes constant time.
 */

static inline unsigned int
aufair_index_of(struct aufair_queue *q, unsigned int weight)
{
	unsigned int index = q->zero + weight;

	return index < AUFAIR_NB_WEIGHTS ? index : index - AUFAIR_NB_WEIGHTS;
}

static inline unsigned int
aufair_weight_of(struct aufair_queue *q, unsigned int index)
{
	return index + (index < q->zero ? AUFAIR_NB_WEIGHTS : 0) - q->zero;
}

static inline void aufair_queue_add(struct aufair_queue *q,
				    struct sched_aufair_entity *se,
				    unsigned int weight)
{
	unsigned int index = aufair_index_of(q, weight);

	se->index = index;
	list_add_tail(&se->node, q->lists + index);
	__set_bit(index, q->bitmap);
}

/* Takes @se out of list @index, and notes in se->weight how far it had aged. */
static inline void aufair_queue_take(struct aufair_queue *q,
				     struct sched_aufair_entity *se,
				     unsigned int index)
{
	se->weight = aufair_weight_of(q, index);
	list_del_init(&se->node);
	if (list_empty(q->lists + index))
		__clear_bit(index, q->bitmap);
}

/*
 * The first list with tasks, from weight 0 on around the ring. There must be
 * one. The search may come back to its first word, for the bits before zero.
 */
static inline unsigned int aufair_best_index(struct aufair_queue *q)
{
	unsigned int word = q->zero / BITS_PER_LONG;
	unsigned long bits = q->bitmap[word] >> (q->zero % BITS_PER_LONG);

	if (bits)
		return q->zero + __ffs(bits);

	do {
		if (++word == ARRAY_SIZE(q->bitmap))
			word = 0;
	} while (!q->bitmap[word]);

	return word * BITS_PER_LONG + __ffs(q->bitmap[word]);
}

/* Takes out the first task of the lowest weight. One must be waiting. */
static inline struct sched_aufair_entity *
aufair_queue_pick(struct aufair_queue *q)
{
	struct sched_aufair_entity *se;
	unsigned int index = aufair_best_index(q);

	se = list_first_entry(q->lists + index, struct sched_aufair_entity, node);
	aufair_queue_take(q, se, index);

	/*
	 * Ageing. No task had weight 0, so that list is empty and can stand
	 * for the worst weight from now on. Every other list gains one place.
	 */
	if (index != q->zero)
		q->zero = aufair_index_of(q, 1);

	return se;
}
`;
