/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Stand-ins for the kernel's types, annotations and arithmetic, so that
 * scheduler code compiles on the host. These headers have the names that all
 * kernel lines share; old.h and recent.h have the others.
 */
#ifndef STAND_INS_TYPES_H
#define STAND_INS_TYPES_H

#include "runtime.h"

#define NULL			((void *)0)
#define offsetof(type, member)	__builtin_offsetof(type, member)

typedef __SIZE_TYPE__ size_t;
typedef __UINT8_TYPE__ u8, __u8, uint8_t;
typedef __UINT16_TYPE__ u16, __u16, uint16_t;
typedef __UINT32_TYPE__ u32, __u32, uint32_t, uint;
typedef __INT8_TYPE__ s8, int8_t;
typedef __INT16_TYPE__ s16, int16_t;
typedef __INT32_TYPE__ s32, int32_t, pid_t;
typedef unsigned long long u64, __u64;
typedef long long s64, ktime_t;
typedef __UINT64_TYPE__ uint64_t;
typedef __INT64_TYPE__ int64_t;
typedef unsigned long ulong;

#define INT_MAX		__INT_MAX__
#define INT_MIN		(-INT_MAX - 1)
#define UINT_MAX	(~0U)
#define LONG_MAX	__LONG_MAX__
#define ULONG_MAX	(~0UL)

#define __init
#define __initdata
#define __sched
#define __cold
#define __pure
#define __percpu
#define __must_check
#define __read_mostly
#define ____cacheline_aligned
#define asmlinkage
#define noinline
#define __maybe_unused		__attribute__((unused))
#define __always_unused		__attribute__((unused))
#define __used			__attribute__((used))
#ifndef __attribute_const__
#define __attribute_const__
#endif
#ifndef __always_inline
#define __always_inline		inline
#endif

#define likely(x)		(!!(x))
#define unlikely(x)		(!!(x))
#define barrier()		do { } while (0)
#define cpu_relax()		do { } while (0)
#define BUILD_BUG_ON(x)		((void)sizeof(char[(x) ? -1 : 1]))

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define container_of(pointer, type, member) \
	((type *)((unsigned long)(pointer) - offsetof(type, member)))

#define memset(to, byte, size)	__builtin_memset(to, byte, size)
#define memcpy(to, from, size)	__builtin_memcpy(to, from, size)

#define min(a, b)	({ __auto_type _a = (a); __auto_type _b = (b); _a < _b ? _a : _b; })
#define max(a, b)	({ __auto_type _x = (a); __auto_type _y = (b); _x > _y ? _x : _y; })
#define abs(a)		({ __auto_type _v = (a); _v < 0 ? -_v : _v; })
#define swap(a, b)	do { __auto_type _t = (a); (a) = (b); (b) = _t; } while (0)

#define min_t(type, a, b)		min((type)(a), (type)(b))
#define max_t(type, a, b)		max((type)(a), (type)(b))
#define clamp(x, low, high)		min(max(x, low), high)
#define clamp_t(type, x, low, high)	min_t(type, max_t(type, x, low), high)
#define DIV_ROUND_UP(a, b)		(((a) + (b) - 1) / (b))
#define roundup(a, b)			(DIV_ROUND_UP(a, b) * (b))
#define div_u64(a, b)			((u64)(a) / (u32)(b))
#define div_s64(a, b)			((s64)(a) / (s32)(b))
#define div64_u64(a, b)			((u64)(a) / (u64)(b))
#define do_div(a, b)			({ u32 _rest = (a) % (u32)(b); (a) /= (u32)(b); _rest; })
#define upper_32_bits(x)		((u32)((u64)(x) >> 32))
#define lower_32_bits(x)		((u32)(x))

#endif
