/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for what Linux 6.12 and later have, and 2.6.34 lacks. */

#define U8_MAX		0xff
#define U16_MAX		0xffff
#define U32_MAX		0xffffffffU
#define U64_MAX		(~0ULL)
#define fallthrough		do { } while (0)
#define READ_ONCE(x)		(x)
#define WRITE_ONCE(x, value)	((x) = (value))
#define static_assert(x, ...)	_Static_assert(x, #x)
#define rounddown(a, b)			((a) - (a) % (b))
#define mul_u32_u32(a, b)		((u64)(u32)(a) * (u32)(b))
#define reciprocal_scale(x, limit)	upper_32_bits(mul_u32_u32(x, limit))

#define BIT_ULL(bit)		(1ULL << (bit))
#define GENMASK(high, low)	((~0UL >> (BITS_PER_LONG - 1 - (high))) & (~0UL << (low)))
#define BITMAP_FIRST_WORD_MASK(start)	(~0UL << (start) % BITS_PER_LONG)
#define assign_bit			stand_in_assign
#define __assign_bit			stand_in_assign

static inline unsigned long find_next_bit_wrap(const unsigned long *map,
					       unsigned long size, unsigned long start)
{
	unsigned long bit = find_next_bit(map, size, start);

	return bit < size ? bit : find_first_bit(map, size);
}

/* The next bit of a walk that began at @start, goes round once and is at @bit. */
static inline unsigned long stand_in_next_wrap(const unsigned long *map, unsigned long size,
					       unsigned long start, unsigned long bit)
{
	unsigned long next = find_next_bit(map, size, bit + 1);

	if (bit >= start && next < size)
		return next;
	if (bit >= start)
		next = find_first_bit(map, size);
	return next < start ? next : size;
}

#define for_each_set_bit_from(bit, map, size) \
	for (; (bit) = find_next_bit(map, size, bit), (bit) < (size); (bit)++)

#define for_each_set_bit_wrap(bit, map, size, start)			\
	for ((bit) = find_next_bit_wrap(map, size, start); (bit) < (size); \
	     (bit) = stand_in_next_wrap(map, size, start, bit))

#define __list_del_entry(node)		stand_in_unlink(node)
#define list_is_head(node, head)	((node) == (head))
#define list_is_first(node, head)	((node)->prev == (head))
#define list_last_entry(head, type, member)	list_entry((head)->prev, type, member)
#define list_next_entry(p, member)		list_entry((p)->member.next, typeof(*(p)), member)
#define list_prev_entry(p, member)		list_last_entry(&(p)->member, typeof(*(p)), member)
#define list_entry_is_head(p, head, member)	(&(p)->member == (head))

#define list_first_entry_or_null(head, type, member) ({			\
	const struct list_head *_head = (head);				\
									\
	list_empty(_head) ? NULL : list_first_entry(_head, type, member); \
})

static inline size_t list_count_nodes(const struct list_head *head)
{
	const struct list_head *node;
	size_t count = 0;

	list_for_each(node, head)
		count++;
	return count;
}

#define jiffies_to_nsecs(n)	((u64)(n) * TICK_NSEC)
#define local_clock()		sched_clock()
#define ktime_get_ns()		sched_clock()
#define raw_cpu_ptr			this_cpu_ptr
#define this_cpu_inc_return		this_cpu_inc
#define this_cpu_dec_return		this_cpu_dec
#define __this_cpu_inc_return		this_cpu_inc
#define __this_cpu_dec_return		this_cpu_dec

/* Like the kernel's, a generator that was never seeded gives only zeros. */
struct rnd_state {
	bool seeded;
};

#define prandom_u32_state(state)	((state)->seeded ? stand_in_random32() : 0)
#define prandom_seed_state(state, seed)	((state)->seeded = true)

#define prandom_seed_full_state(states)					\
	for (int _cpu = 0; _cpu < NR_CPUS; _cpu++)			\
		per_cpu_ptr(states, _cpu)->seeded = true

#define get_random_u32()		stand_in_other_random()
#define get_random_u64()		((u64)stand_in_other_random())
#define get_random_u16()		((u16)stand_in_other_random())
#define get_random_u8()			((u8)stand_in_other_random())
#define get_random_u32_below(limit)	(stand_in_other_random() % (limit))

#define printk_deferred		stand_in_print
#define printk_deferred_once	stand_in_print
#define no_printk(...)		((void)0)
#define pr_warn			printk
#define pr_err_once		printk
#define pr_warn_once		printk
#define pr_info_once		printk
#define SCHED_WARN_ON		WARN_ON

#define task_on_rq_queued(p)	((p)->on_rq)
#define rq_clock(rq)		((rq)->clock)
#define rq_clock_task(rq)	((rq)->clock)
#define add_nr_running(rq, n)	((rq)->nr_running += (n))
#define sub_nr_running(rq, n)	((rq)->nr_running -= (n))
#define resched_curr(rq)	stand_in_resched(cpu_of(rq))
#define lockdep_assert_rq_held(rq)	do { } while (0)
#define lockdep_assert_irqs_disabled()	do { } while (0)

struct rq_flags {
	unsigned long flags;
};

#define rq_lockp(rq)			(&(rq)->__lock)
#define raw_spin_rq_lock(rq)		raw_spin_lock(rq_lockp(rq))
#define raw_spin_rq_unlock(rq)		raw_spin_unlock(rq_lockp(rq))
#define rq_lock(rq, rf)			((void)(rf), raw_spin_rq_lock(rq))
#define rq_unlock(rq, rf)		raw_spin_rq_unlock(rq)
#define rq_lock_irqsave			rq_lock
#define rq_unlock_irqrestore		rq_unlock

#define usleep_range(min, max)		stand_in_might_sleep("usleep_range()")
