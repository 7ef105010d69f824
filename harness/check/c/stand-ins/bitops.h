/* SPDX-License-Identifier: GPL-2.0-only */
/* Stand-ins for linux/bitops.h and linux/bitmap.h, written to be plain. */
#ifndef STAND_INS_BITOPS_H
#define STAND_INS_BITOPS_H

#include "types.h"

#define BITS_PER_BYTE		8
#define BITS_PER_LONG		(__SIZEOF_LONG__ * 8)
#define BITS_TO_LONGS(bits)	DIV_ROUND_UP(bits, BITS_PER_LONG)
#define BIT(bit)		(1UL << (bit))
#define BIT_WORD(bit)		((bit) / BITS_PER_LONG)
#define BIT_MASK(bit)		BIT((bit) % BITS_PER_LONG)

#define DECLARE_BITMAP(name, bits)	unsigned long name[BITS_TO_LONGS(bits)]

#define __ffs(word)		((unsigned long)__builtin_ctzl(word))
#define __ffs64(word)		((unsigned long)__builtin_ctzll(word))
#define __fls(word)		(BITS_PER_LONG - 1UL - __builtin_clzl(word))
#define ffs(word)		__builtin_ffs(word)
#define ffz(word)		__ffs(~(word))
#define fls(word)		((word) ? 32 - __builtin_clz(word) : 0)
#define hweight_long(word)	__builtin_popcountl(word)
#define ilog2(n)		(63 - __builtin_clzll(n))
#define order_base_2(n)		((n) > 1 ? ilog2((n) - 1) + 1 : 0)
#define roundup_pow_of_two(n)	BIT(order_base_2(n))

static inline bool test_bit(long bit, const unsigned long *map)
{
	if (bit < 0)
		stand_in_note("a bit operation is given bit %ld", bit);
	return map[BIT_WORD(bit)] & BIT_MASK(bit);
}

/* Returns what the bit was before. */
static inline bool stand_in_assign(long bit, unsigned long *map, bool value)
{
	bool before = test_bit(bit, map);

	if (before != value)
		map[BIT_WORD(bit)] ^= BIT_MASK(bit);
	return before;
}

#define __test_and_set_bit(bit, map)	stand_in_assign(bit, map, true)
#define __test_and_clear_bit(bit, map)	stand_in_assign(bit, map, false)
#define __set_bit(bit, map)		((void)stand_in_assign(bit, map, true))
#define __clear_bit(bit, map)		((void)stand_in_assign(bit, map, false))
#define __change_bit(bit, map)		((void)stand_in_assign(bit, map, !test_bit(bit, map)))
#define test_and_set_bit		__test_and_set_bit
#define test_and_clear_bit		__test_and_clear_bit
#define set_bit				__set_bit
#define clear_bit			__clear_bit
#define change_bit			__change_bit

/* Like all searches, it returns @size if it finds nothing. */
static inline unsigned long find_next_bit(const unsigned long *map,
					  unsigned long size, unsigned long bit)
{
	if (bit > size)
		stand_in_note("find_next_bit() is to start at bit %ld, but its bitmap has %ld bits", bit, size);
	for (; bit < size; bit = (BIT_WORD(bit) + 1) * BITS_PER_LONG) {
		unsigned long word = map[BIT_WORD(bit)] >> bit % BITS_PER_LONG;

		if (word)
			return min(bit + __ffs(word), size);
	}
	return size;
}

#define find_first_bit(map, size)	find_next_bit(map, size, 0)
#define sched_find_first_bit(map)	((int)find_first_bit(map, 128))

static inline unsigned long find_next_zero_bit(const unsigned long *map,
					       unsigned long size, unsigned long bit)
{
	while (bit < size && test_bit(bit, map))
		bit++;
	return min(bit, size);
}

#define find_first_zero_bit(map, size)	find_next_zero_bit(map, size, 0)

static inline unsigned long find_last_bit(const unsigned long *map, unsigned long size)
{
	for (unsigned long bit = size; bit--;)
		if (test_bit(bit, map))
			return bit;
	return size;
}

#define for_each_set_bit(bit, map, size) \
	for ((bit) = 0; (bit) = find_next_bit(map, size, bit), (bit) < (size); (bit)++)

#define bitmap_zero(map, size)		memset(map, 0, BITS_TO_LONGS(size) * sizeof(long))
#define bitmap_copy(to, from, size)	memcpy(to, from, BITS_TO_LONGS(size) * sizeof(long))
#define bitmap_empty(map, size)		(find_first_bit(map, size) == (size))

static inline void stand_in_fill(unsigned long *map, int start, int count, bool value)
{
	while (count-- > 0)
		stand_in_assign(start++, map, value);
}

#define bitmap_set(map, start, count)	stand_in_fill(map, start, count, true)
#define bitmap_clear(map, start, count)	stand_in_fill(map, start, count, false)

/* As in the kernel, a shift clears the rest of the last word. */
static inline void bitmap_shift_right(unsigned long *to, const unsigned long *from,
				      unsigned int shift, unsigned int size)
{
	for (unsigned int bit = 0; bit < roundup(size, BITS_PER_LONG); bit++)
		stand_in_assign(bit, to, bit + shift < size && test_bit(bit + shift, from));
}

static inline void bitmap_shift_left(unsigned long *to, const unsigned long *from,
				     unsigned int shift, unsigned int size)
{
	for (unsigned int bit = size; bit--;)
		stand_in_assign(bit, to, bit >= shift && test_bit(bit - shift, from));
}

static inline void bitmap_or(unsigned long *to, const unsigned long *a,
			     const unsigned long *b, unsigned int size)
{
	for (unsigned int word = 0; word < BITS_TO_LONGS(size); word++)
		to[word] = a[word] | b[word];
}

static inline unsigned int bitmap_weight(const unsigned long *map, unsigned int size)
{
	unsigned int bit, count = 0;

	for_each_set_bit(bit, map, size)
		count++;
	return count;
}

#endif
