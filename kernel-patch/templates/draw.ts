import {text} from './text.js';

/** The state from which weights are drawn. This type and the code in `draw` also compile on the host. */
export const randomBitsType = text`
/* What is left of the last random word. */
struct aufair_random_bits {
	u32			fraction;
	unsigned int		draws_left;
};
`;

export const draw = text`
/*
 * A random word holds several weights. Read it as a fraction of 1, and
 * multiply it by the number of weights: the whole part is a weight, and the
 * rest is a new fraction. Eight bits stay unused, so that all sequences of
 * weights from one word are equally likely to within 1 in 256.
 */
#define AUFAIR_DRAWS_PER_WORD	(24 / order_base_2(AUFAIR_NB_WEIGHTS))

static inline unsigned int aufair_draw(struct rq *rq)
{
	struct aufair_random_bits *bits = &rq->aufair.random_bits;
	u64 product;

	if (!bits->draws_left) {
		bits->fraction = aufair_random(rq);
		bits->draws_left = AUFAIR_DRAWS_PER_WORD;
	}

	product = (u64)bits->fraction * AUFAIR_NB_WEIGHTS;
	bits->fraction = (u32)product;
	bits->draws_left--;
	return product >> 32;
}
`;
