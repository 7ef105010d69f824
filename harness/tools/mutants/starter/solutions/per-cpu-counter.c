// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preemption ends the turn, and so does sched_yield(): every pick starts a new
 * one. A counter per CPU is therefore enough for the ticks that hit the task.
 * The running task is in no list. It draws when its turn ends, and rejoins
 * after the next pick. No field is added to the starter's.
 */

#include <linux/bitmap.h>
#include <linux/math.h>
#include <linux/percpu.h>

#define AUFAIR_WORDS	BITS_TO_LONGS(AUFAIR_NB_WEIGHTS)

static DEFINE_PER_CPU(unsigned int, aufair_ticks);

static unsigned int *aufair_counter(int cpu)
{
	return &per_cpu(aufair_ticks, cpu);
}

/* The first set bit at or after @from, around the ring. There must be one. */
static int aufair_scan(const unsigned long *map, unsigned int from)
{
	unsigned int word = from / BITS_PER_LONG;
	unsigned long bits = map[word] & (~0UL << (from % BITS_PER_LONG));

	while (!bits) {
		word = (word + 1) % AUFAIR_WORDS;
		bits = map[word];
	}

	return word * BITS_PER_LONG + __ffs(bits);
}

static inline int aufair_draw(void)
{
	return reciprocal_scale(random32(), AUFAIR_NB_WEIGHTS);
}

static inline void aufair_add(struct aufair_rq *aq, struct task_struct *p,
			      int weight)
{
	struct sched_aufair_entity *ae = &p->aufair;

	ae->index = aq->zero + weight;
	if (ae->index >= AUFAIR_NB_WEIGHTS)
		ae->index -= AUFAIR_NB_WEIGHTS;

	list_add_tail(&ae->node, aq->lists + ae->index);
	aq->bitmap[BIT_WORD(ae->index)] |= BIT_MASK(ae->index);
}

static inline void aufair_del(struct aufair_rq *aq, struct task_struct *p)
{
	struct sched_aufair_entity *ae = &p->aufair;

	if (list_is_singular(aq->lists + ae->index))
		aq->bitmap[BIT_WORD(ae->index)] &= ~BIT_MASK(ae->index);
	list_del(&ae->node);
}

static inline struct task_struct *aufair_take_next(struct aufair_rq *aq)
{
	struct sched_aufair_entity *ae;
	struct task_struct *p;
	int best;

	if (bitmap_empty(aq->bitmap, AUFAIR_NB_WEIGHTS))
		return NULL;

	best = aufair_scan(aq->bitmap, aq->zero);
	if (best != aq->zero && ++aq->zero == AUFAIR_NB_WEIGHTS)
		aq->zero = 0;

	ae = container_of(aq->lists[best].next, struct sched_aufair_entity,
			  node);
	p = container_of(ae, struct task_struct, aufair);
	aufair_del(aq, p);

	return p;
}

static void aufair_arrive(struct aufair_rq *aq, struct task_struct *p)
{
	int weight = aufair_draw();

	aufair_add(aq, p, weight);
}

static void aufair_leave(struct aufair_rq *aq, struct task_struct *p)
{
	if (p != aq->turn) {
		aufair_del(aq, p);
		return;
	}

	aq->turn = NULL;
}

static struct task_struct *aufair_pick(struct aufair_rq *aq)
{
	struct rq *rq = container_of(aq, struct rq, aufair);
	struct task_struct *old = aq->turn;
	int weight = old ? aufair_draw() : 0;

	*aufair_counter(cpu_of(rq)) = 0;

	aq->turn = aufair_take_next(aq) ?: old;
	if (old && old != aq->turn)
		aufair_add(aq, old, weight);

	return aq->turn;
}

static bool aufair_tick(struct task_struct *p)
{
	unsigned int *ticks = aufair_counter(task_cpu(p));

	*ticks += 1;

	return *ticks >= AUFAIR_SLICE_TICKS;
}
