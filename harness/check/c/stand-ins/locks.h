/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for atomics and spinlocks. The check runs one CPU at a time. */
#ifndef STAND_INS_LOCKS_H
#define STAND_INS_LOCKS_H

#include "types.h"

typedef struct { int counter; } atomic_t;
typedef struct { s64 counter; } atomic64_t, atomic_long_t;

#define ATOMIC_INIT(value)	{ value }
#define atomic_read(a)		((a)->counter)
#define atomic_set(a, value)	((a)->counter = (value))
#define atomic_add(value, a)	((a)->counter += (value))
#define atomic_sub(value, a)	((a)->counter -= (value))
#define atomic_inc(a)		atomic_add(1, a)
#define atomic_dec(a)		atomic_sub(1, a)
#define atomic_dec_and_test(a)	(!atomic_dec(a))
#define atomic_add_return	atomic_add
#define atomic_inc_return	atomic_inc
#define atomic_dec_return	atomic_dec

#define ATOMIC64_INIT		ATOMIC_INIT
#define atomic64_read		atomic_read
#define atomic64_set		atomic_set
#define atomic64_add		atomic_add
#define atomic64_inc		atomic_inc
#define atomic64_dec		atomic_dec
#define atomic64_inc_return	atomic_inc
#define atomic_long_read	atomic_read
#define atomic_long_set		atomic_set
#define atomic_long_inc		atomic_inc

typedef struct { bool held; } spinlock_t, raw_spinlock_t;

#define DEFINE_SPINLOCK(name)	spinlock_t name
#define spin_lock_init(lock)	((lock)->held = false)
#define spin_unlock(lock)	((lock)->held = false)

static inline void spin_lock(spinlock_t *lock)
{
	if (lock->held)
		stand_in_bug("it takes a lock that is held already, and would wait for ever");
	lock->held = true;
}

#define spin_lock_irq				spin_lock
#define spin_unlock_irq				spin_unlock
#define spin_lock_irqsave(lock, flags)		((flags) = 0, spin_lock(lock))
#define spin_unlock_irqrestore(lock, flags)	((void)(flags), spin_unlock(lock))

#define DEFINE_RAW_SPINLOCK		DEFINE_SPINLOCK
#define raw_spin_lock_init		spin_lock_init
#define raw_spin_lock			spin_lock
#define raw_spin_unlock			spin_unlock
#define raw_spin_lock_irq		spin_lock
#define raw_spin_unlock_irq		spin_unlock
#define raw_spin_lock_irqsave		spin_lock_irqsave
#define raw_spin_unlock_irqrestore	spin_unlock_irqrestore

#define irqs_disabled()			true
#define lockdep_assert_held(lock)	((void)(lock))

#define rcu_read_lock()		do { } while (0)
#define rcu_read_unlock()	do { } while (0)

#endif
