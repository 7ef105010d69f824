/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for calls that may sleep. In the eight functions, each is a bug. */
#ifndef STAND_INS_SLEEPING_H
#define STAND_INS_SLEEPING_H

#include "types.h"

#define might_sleep()		stand_in_might_sleep("might_sleep()")
#define msleep(ms)		stand_in_might_sleep("msleep()")
#define ssleep(seconds)		stand_in_might_sleep("ssleep()")
#define schedule()		stand_in_might_sleep("schedule()")
#define schedule_timeout(ticks)	(stand_in_might_sleep("schedule_timeout()"), 0)
#define cond_resched()		(stand_in_might_sleep("cond_resched()"), 0)
#define yield()			stand_in_might_sleep("yield()")
#define synchronize_rcu()	stand_in_might_sleep("synchronize_rcu()")

struct mutex {
	int unused;
};

#define DEFINE_MUTEX(name)	struct mutex name
#define mutex_init(mutex)	((void)(mutex))
#define mutex_lock(mutex)	((void)(mutex), stand_in_might_sleep("mutex_lock()"))
#define mutex_unlock(mutex)	((void)(mutex))

#define GFP_ATOMIC	0
#define GFP_NOWAIT	0
#define GFP_KERNEL	1

static inline void *kmalloc(size_t size, int flags)
{
	if (flags & GFP_KERNEL)
		stand_in_might_sleep("an allocation with GFP_KERNEL");
	return stand_in_allocate(size);
}

#define kzalloc				kmalloc
#define kcalloc(count, size, flags)	kmalloc((count) * (size), flags)
#define kfree				stand_in_free

#endif
