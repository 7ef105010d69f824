/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for time, per-CPU variables, random numbers and printing. */
#ifndef STAND_INS_KERNEL_H
#define STAND_INS_KERNEL_H

#include "bitops.h"
#include "list.h"
#include "locks.h"
#include "../driver.h"

#define CONFIG_SCHED_AUFAIR	1
#define CONFIG_SMP		1

/* Time passes in whole ticks, at the rate of the default kernel. */
#define HZ			1000
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define TICK_NSEC		(NSEC_PER_SEC / HZ)

#define jiffies			check_jiffies
#define jiffies_64		((u64)jiffies)
#define get_jiffies_64()	jiffies_64
#define msecs_to_jiffies(ms)	((unsigned long)(ms))
#define jiffies_to_msecs(n)	((unsigned int)(n))
#define jiffies_to_usecs(n)	((unsigned int)(n) * 1000)
#define jiffies_to_nsecs(n)	((u64)(n) * TICK_NSEC)
#define nsecs_to_jiffies(ns)	((unsigned long)((ns) / TICK_NSEC))
#define sched_clock()		jiffies_to_nsecs(jiffies)
#define sched_clock_cpu(cpu)	sched_clock()
#define local_clock()		sched_clock()
#define ktime_get_ns()		sched_clock()
#define ktime_get()		((ktime_t)sched_clock())
#define ktime_to_ns(time)	(time)
#define get_cycles()		sched_clock()

#define time_after(a, b)	((long)((a) - (b)) > 0)
#define time_after_eq(a, b)	((long)((a) - (b)) >= 0)
#define time_before(a, b)	time_after(b, a)
#define time_before_eq(a, b)	time_after_eq(b, a)
#define time_after64		time_after
#define time_after_eq64		time_after_eq
#define time_before64		time_before
#define time_before_eq64	time_before_eq

#define time_is_before_jiffies(a)	time_after(jiffies, a)
#define time_is_before_eq_jiffies(a)	time_after_eq(jiffies, a)
#define time_is_after_jiffies(a)	time_before(jiffies, a)
#define time_is_after_eq_jiffies(a)	time_before_eq(jiffies, a)

/*
 * As in the kernel, a per-CPU variable is only the pattern for its copies.
 * The linker gathers all patterns in one section, which the driver copies.
 */
#define NR_CPUS				CHECK_CPUS
#define nr_cpu_ids			CHECK_CPUS
#define smp_processor_id()		check_cpu
#define raw_smp_processor_id()		check_cpu
#define for_each_possible_cpu(cpu)	for ((cpu) = 0; (cpu) < NR_CPUS; (cpu)++)
#define for_each_online_cpu		for_each_possible_cpu

#define DEFINE_PER_CPU(type, name)	__attribute__((section("check_percpu"))) typeof(type) name
#define DECLARE_PER_CPU(type, name)	extern typeof(type) name
#define DEFINE_PER_CPU_ALIGNED		DEFINE_PER_CPU
#define DEFINE_PER_CPU_SHARED_ALIGNED	DEFINE_PER_CPU

#define per_cpu_ptr(pointer, cpu)	((typeof(&*(pointer)))check_per_cpu(pointer, cpu))
#define per_cpu(name, cpu)		(*per_cpu_ptr(&(name), cpu))
#define this_cpu_ptr(pointer)		per_cpu_ptr(pointer, check_cpu)
#define this_cpu_read(name)		per_cpu(name, check_cpu)
#define this_cpu_write(name, value)	(this_cpu_read(name) = (value))
#define this_cpu_add(name, value)	(this_cpu_read(name) += (value))
#define this_cpu_inc(name)		this_cpu_add(name, 1)
#define this_cpu_dec(name)		this_cpu_add(name, -1)
#define this_cpu_inc_return		this_cpu_inc
#define this_cpu_dec_return		this_cpu_dec
#define raw_cpu_ptr			this_cpu_ptr
#define __get_cpu_var			this_cpu_read
#define get_cpu_var			this_cpu_read
#define put_cpu_var(name)		do { } while (0)
#define __this_cpu_read			this_cpu_read
#define __this_cpu_write		this_cpu_write
#define __this_cpu_add			this_cpu_add
#define __this_cpu_inc			this_cpu_inc
#define __this_cpu_dec			this_cpu_dec
#define __this_cpu_inc_return		this_cpu_inc
#define __this_cpu_dec_return		this_cpu_dec

#define late_initcall(function)						\
	static void __attribute__((constructor)) check_add_##function(void) \
	{								\
		check_add_initcall(function);				\
	}

/* Like the kernel's, a generator that was never seeded gives only zeros. */
struct rnd_state {
	bool seeded;
};

#define prandom_u32_state(state)	((state)->seeded ? check_random32() : 0)
#define prandom_seed_state(state, seed)	((state)->seeded = true)
#define prandom_seed_full_state(states)					\
	for (int _cpu = 0; _cpu < NR_CPUS; _cpu++)			\
		per_cpu_ptr(states, _cpu)->seeded = true

/* These exist so that the check can say that weights must not come from them. */
#define get_random_u32()		check_other_random()
#define get_random_u64()		((u64)check_other_random())
#define get_random_u16()		((u16)check_other_random())
#define get_random_u8()			((u8)check_other_random())
#define get_random_int()		check_other_random()
#define get_random_u32_below(limit)	(check_other_random() % (limit))
#define get_random_bytes(to, size)	memset(to, check_other_random(), size)

#define KERN_ERR	""
#define KERN_WARNING	""
#define KERN_NOTICE	""
#define KERN_INFO	""
#define KERN_DEBUG	""
#define KERN_CONT	""

#define printk			check_print
#define printk_once		check_print
#define printk_ratelimited	check_print
#define printk_deferred		check_print
#define printk_deferred_once	check_print
#define trace_printk		check_print
#define no_printk(...)		((void)0)
#define pr_err			check_print
#define pr_warn			check_print
#define pr_warning		check_print
#define pr_notice		check_print
#define pr_info			check_print
#define pr_cont			check_print
#define pr_debug		check_print
#define pr_devel		check_print
#define pr_err_once		check_print
#define pr_warn_once		check_print
#define pr_info_once		check_print
#define pr_info_ratelimited	check_print
#define printk_ratelimit()	1

/* A warning fails the guest's tests, and so it ends a run here too. */
#define WARN(x, ...)		({ if (x) check_warn(__VA_ARGS__); false; })
#define WARN_ONCE		WARN
#define WARN_ON(x)		WARN(x, "WARN_ON(%s)", #x)
#define WARN_ON_ONCE		WARN_ON
#define SCHED_WARN_ON		WARN_ON
#define BUG()			stand_in_bug("it calls BUG()")
#define BUG_ON(x)		do { if (x) stand_in_bug("BUG_ON(" #x ")"); } while (0)

#endif
