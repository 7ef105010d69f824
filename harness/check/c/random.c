// SPDX-License-Identifier: GPL-2.0-only
/*
 * The generator behind random32(). A scenario needs certain weights, such as
 * ties and 0. It gets them from the solution's own aufair_draw(), by starting
 * the generator at a seed from which that function has given such a weight.
 */
#include "player.h"

#define DRAWS		1000000

/* A right aufair_draw() misses a weight in this many rounds once in 10^13. */
#define SEARCH_ROUNDS	30

static unsigned long long state, free_state;
static int next_weight;
static bool is_drawing, has_drawn;

/* The test of aufair_draw() begins with the words that chance would not bring. */
static const unsigned int edges[] = { 0, ~0U, 1U << 31, (1U << 31) - 1 };
static int edges_left;
static unsigned int last_word;

/* SplitMix64 */
static unsigned int generate(unsigned long long *from)
{
	unsigned long long z = *from += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return (z ^ z >> 31) >> 32;
}

static bool is_weight(int number)
{
	return number >= 0 && number < solution_weights;
}

void want_weight(int weight)
{
	next_weight = weight;
	free_state += weight;
}

static int log_draw(int weight)
{
	log_record(TAG_DRAW, (int []) { queue_cpu, weight }, 2);
	return weight;
}

static int draw_from(int seed, int (*draw)(void))
{
	int weight;

	state = seed;
	is_drawing = true;
	weight = draw();
	is_drawing = false;
	return weight;
}

int draw_wanted(int (*draw)(void))
{
	static int seeds[MAX_WEIGHTS], last_seed;
	int wanted = next_weight++ % solution_weights;
	struct activity before = activity;

	is_muted = true;
	while (!seeds[wanted] && last_seed < SEARCH_ROUNDS * solution_weights) {
		int weight = draw_from(++last_seed, draw);

		if (is_weight(weight))
			seeds[weight] = last_seed;
		activity = before;
	}
	is_muted = false;
	has_drawn = true;
	return log_draw(draw_from(seeds[wanted] ?: wanted, draw));
}

/* Logs how often each weight came, and each difference from the one before. */
void draw_many(int (*draw)(void))
{
	static int counts[2 * MAX_WEIGHTS];

	is_drawing = true;
	edges_left = LENGTH_OF(edges);
	for (int i = 0, last = 0; i < DRAWS; i++) {
		int weight;

		stand_in_jiffies++;
		activity.blocks = 0;
		weight = draw();
		if (!is_weight(weight)) {
			log_draw(weight);
			log_record(TAG_COUNTS, (int []) { last_word }, 1);
			return;
		}
		counts[weight]++;
		counts[solution_weights + (weight - last + solution_weights) % solution_weights]++;
		last = weight;
	}
	log_record(TAG_COUNTS, counts, 2 * solution_weights);
}

/* A word that gives @weight by its remainder, by its low bits and by scaling. */
static unsigned int word_for(int weight)
{
	unsigned long long period = (unsigned long long)solution_weights * MAX_WEIGHTS;
	unsigned long long lowest = ((unsigned long long)weight << 32) / solution_weights;

	return (lowest / period + 1) * period + weight;
}

unsigned int stand_in_random32(void)
{
	unsigned int number;

	activity.random_words++;
	if (is_drawing)
		return last_word = edges_left ? edges[--edges_left] : generate(&state);
	if (!depth)
		return generate(&free_state);

	/* It may be a weight. Beside aufair_draw(), it may as well be a lottery's. */
	number = has_drawn ? generate(&free_state) : (unsigned int)next_weight++;
	return word_for(log_draw(number % solution_weights));
}

unsigned int stand_in_other_random(void)
{
	activity.other_words++;
	return generate(is_drawing ? &state : &free_state);
}
