// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives the emitted draws every 256th word. Prints how many weights a word
 * holds, and how often the rarest and the commonest sequence of them came.
 */
#include <stdio.h>

#include "stand-ins/bitops.h"

struct rq {
	struct aufair_rq {
		u32 fraction;
		unsigned int draws_left;
	} aufair;
	u32 words;
};

#include "draw.h"

#define WORDS	(1 << 24)

static unsigned char counts[WORDS];

int main(void)
{
	unsigned int sequences = 0, least = WORDS, most = 0;
	struct rq rq = { 0 };

	while (rq.words < WORDS) {
		unsigned int sequence = 0;

		sequences = 1;
		for (int i = 0; i < AUFAIR_DRAWS_PER_WORD; i++) {
			sequence = sequence * AUFAIR_NB_WEIGHTS + aufair_draw(&rq);
			sequences *= AUFAIR_NB_WEIGHTS;
		}
		counts[sequence]++;
	}

	for (unsigned int i = 0; i < sequences; i++) {
		least = counts[i] < least ? counts[i] : least;
		most = counts[i] > most ? counts[i] : most;
	}
	printf("%d %u %u\n", AUFAIR_DRAWS_PER_WORD, least, most);
	return 0;
}
