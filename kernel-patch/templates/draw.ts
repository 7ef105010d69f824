import type {Spellings} from './spellings.js';
import {text} from './text.js';

/** This code also compiles on the host. */
export const draw = ({random}: Pick<Spellings, 'random'>): string => text`
/*
 * A random word holds several weights. Read it as a fraction of 1, and
 * multiply it by the number of weights: the whole part is a weight, and the
 * rest is a new fraction. Eight bits stay unused, so that all sequences of
 * weights from one word are equally likely to within 1 in 256.
 */
#define AUFAIR_DRAWS_PER_WORD	(24 / order_base_2(AUFAIR_NB_WEIGHTS))

static inline unsigned int aufair_draw(struct rq *rq)
{
	struct aufair_rq *aq = &rq->aufair;
	u64 product;

	if (!aq->draws_left) {
		aq->fraction = ${random};
		aq->draws_left = AUFAIR_DRAWS_PER_WORD;
	}

	product = (u64)aq->fraction * AUFAIR_NB_WEIGHTS;
	aq->fraction = (u32)product;
	aq->draws_left--;
	return product >> 32;
}
`;
