import {text} from './text.js';

/** The state of the draws. It and they also compile on the host. */
export const diceType = text`
/* What is left of the last random word. */
struct aufair_dice {
	u32			fraction;
	unsigned int		throws;
};
`;

export const draw = text`
/*
 * A random word holds several weights. Read it as a fraction of 1, and
 * multiply it by the number of weights: the whole part is a weight, and the
 * rest is a new fraction. Eight bits stay unused, so that all sequences of
 * weights from one word are equally likely to within 1 in 256.
 */
#define AUFAIR_THROWS_PER_WORD	(24 / order_base_2(AUFAIR_NB_WEIGHTS))

static inline unsigned int aufair_draw(struct rq *rq)
{
	struct aufair_dice *dice = &rq->aufair.dice;
	u64 product;

	if (!dice->throws) {
		dice->fraction = aufair_random(rq);
		dice->throws = AUFAIR_THROWS_PER_WORD;
	}

	product = (u64)dice->fraction * AUFAIR_NB_WEIGHTS;
	dice->fraction = (u32)product;
	dice->throws--;
	return product >> 32;
}
`;
