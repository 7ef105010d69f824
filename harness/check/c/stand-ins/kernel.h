/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for time, per-CPU variables, random numbers and printing. */
#ifndef STAND_INS_KERNEL_H
#define STAND_INS_KERNEL_H

#include "bitops.h"
#include "list.h"
#include "locks.h"
#include "sleeping.h"

#define CONFIG_SCHED_AUFAIR	1
#define CONFIG_SMP		1

/* Time passes in whole ticks, at the rate of the default kernel. */
#define HZ			1000
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define TICK_NSEC		(NSEC_PER_SEC / HZ)

#define jiffies			stand_in_jiffies
#define jiffies_64		((u64)jiffies)
#define get_jiffies_64()	jiffies_64
#define msecs_to_jiffies(ms)	((unsigned long)(ms))
#define jiffies_to_msecs(n)	((unsigned int)(n))
#define jiffies_to_usecs(n)	((unsigned int)(n) * 1000)
#define nsecs_to_jiffies(ns)	((unsigned long)((ns) / TICK_NSEC))
#define sched_clock()		((u64)jiffies * TICK_NSEC)
#define sched_clock_cpu(cpu)	sched_clock()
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
#define NR_CPUS				STAND_IN_CPUS
#define nr_cpu_ids			STAND_IN_CPUS
#define smp_processor_id()		stand_in_this_cpu("smp_processor_id()")
#define raw_smp_processor_id()		stand_in_this_cpu("smp_processor_id()")
#define for_each_possible_cpu(cpu)	for ((cpu) = 0; (cpu) < NR_CPUS; (cpu)++)
#define for_each_online_cpu		for_each_possible_cpu

#define DEFINE_PER_CPU(type, name)	__attribute__((section("stand_in_percpu"))) typeof(type) name
#define DECLARE_PER_CPU(type, name)	extern typeof(type) name
#define DEFINE_PER_CPU_ALIGNED		DEFINE_PER_CPU
#define DEFINE_PER_CPU_SHARED_ALIGNED	DEFINE_PER_CPU

#define per_cpu_ptr(pointer, cpu)	((typeof(&*(pointer)))stand_in_per_cpu(pointer, cpu))
#define per_cpu(name, cpu)		(*per_cpu_ptr(&(name), cpu))
#define this_cpu_ptr(pointer)		per_cpu_ptr(pointer, stand_in_cpu)
#define this_cpu_read(name)		per_cpu(name, stand_in_cpu)
#define this_cpu_write(name, value)	(this_cpu_read(name) = (value))
#define this_cpu_add(name, value)	(this_cpu_read(name) += (value))
#define this_cpu_inc(name)		this_cpu_add(name, 1)
#define this_cpu_dec(name)		this_cpu_add(name, -1)
#define get_cpu_var			this_cpu_read
#define put_cpu_var(name)		do { } while (0)
#define __this_cpu_read			this_cpu_read
#define __this_cpu_write		this_cpu_write
#define __this_cpu_add			this_cpu_add
#define __this_cpu_inc			this_cpu_inc
#define __this_cpu_dec			this_cpu_dec

#define late_initcall(function)						\
	static void __attribute__((constructor)) stand_in_add_##function(void) \
	{								\
		stand_in_initcall(function);				\
	}

/* This exists so that the check can say that weights must not come from it. */
#define get_random_bytes(to, size)	memset(to, stand_in_other_random(), size)

#define KERN_EMERG	""
#define KERN_ALERT	""
#define KERN_CRIT	""
#define KERN_ERR	""
#define KERN_WARNING	""
#define KERN_NOTICE	""
#define KERN_INFO	""
#define KERN_DEBUG	""
#define KERN_CONT	""

#define printk			_Pragma("GCC warning \"printk() can deadlock under a run queue's lock\"") stand_in_print
#define printk_once		printk
#define printk_ratelimited	printk
#define trace_printk		stand_in_print
#define pr_emerg		printk
#define pr_alert		printk
#define pr_crit			printk
#define pr_err			printk
#define pr_notice		printk
#define pr_info			printk
#define pr_cont			printk
#define pr_debug		stand_in_print
#define pr_devel		stand_in_print
#define pr_info_ratelimited	printk
#define printk_ratelimit()	1

/* A warning fails the guest's tests, and so it ends a run here too. */
#define WARN(x, ...)		({ if (x) stand_in_warn(__builtin_constant_p(x), __VA_ARGS__); false; })
#define WARN_ONCE		WARN
#define WARN_ON(x)		WARN(x, "WARN_ON(%s)", #x)
#define WARN_ON_ONCE		WARN_ON
#define panic(...)		stand_in_warn(true, "panic()")
#define BUG()			stand_in_warn(true, "BUG()")
#define BUG_ON(x)		do { if (x) stand_in_bug("BUG_ON(" #x ")"); } while (0)

#endif
