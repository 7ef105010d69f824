/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parameter student=WORD,WORD says which kernel this is. The word seed-N
 * seeds the weights.
 *
 * Any program can read the kernel's command line. So the parameter can also be
 * written after the boot, to /sys/module/kernel/parameters/student. It takes
 * one value in all, and cannot be read back.
 */
static char words[256];
static unsigned long long seed;

static int take_words(const char *list, const struct kernel_param *unused)
{
	const char *word = strstr(list ?: "", "seed-");
	int cpu;

	if (words[0] || !list)
		return -EPERM;
	snprintf(words, sizeof(words), ",%s,", list);
	if (word && sscanf(word, "seed-%llu", &seed) == 1)
		for_each_possible_cpu(cpu)
			prandom_seed_state(&cpu_rq(cpu)->aufair.random, seed);
	return 0;
}

static const struct kernel_param_ops words_operations = { .set = take_words };
__module_param_call("", student, &words_operations, NULL, 0200, -1, 0);

/* Each place looks its word up once. */
#define HAS(word) ({						\
	static int found = -1;					\
								\
	if (found < 0 && words[0])				\
		found = !!strstr(words, "," word ",");		\
	found > 0;						\
})
