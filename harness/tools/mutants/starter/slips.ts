/** One mistake in a right solution of solutions.ts. Each `find` occurs exactly once in that solution. */
export type Slip = {
	name: string;
	solution: string;
	edits: Array<[find: string, replace: string]>;
	/** The one of the eight functions that has the mistake, or that calls the helper which has it. */
	function: string;
	/** A right version of another function makes up for it, so no run can tell which of the two has the mistake. */
	isAmbiguous?: true;
};

export const slips: Slip[] = [
	{
		name: 'one-weight-too-few',
		solution: 'runtime-budget',
		edits: [['(u32)AUFAIR_NB_WEIGHTS', '(u32)AUFAIR_LAST']],
		function: 'aufair_draw',
	},
	{
		name: 'one-weight-too-many',
		solution: 'waits-again',
		edits: [['value >= AUFAIR_NB_WEIGHTS', 'value > AUFAIR_NB_WEIGHTS']],
		function: 'aufair_draw',
	},
	{
		name: 'uneven-weights',
		solution: 'waits-again',
		edits: [
			['\t/* Throwing away what is too large leaves no bias at all. */\n', ''],
			[
				'\tdo {\n\t\tvalue = random32() & mask;\n\t} while (value >= AUFAIR_NB_WEIGHTS);',
				'\tvalue = random32() & mask;\n\tif (value >= AUFAIR_NB_WEIGHTS)\n\t\tvalue -= AUFAIR_NB_WEIGHTS;',
			],
		],
		function: 'aufair_draw',
	},
	{
		name: 'signed-random-number',
		solution: 'stays-listed',
		edits: [['u32 dice', 'int dice']],
		function: 'aufair_draw',
	},
	{
		name: 'random-number-in-a-byte',
		solution: 'jiffies-deadline',
		edits: [['u32 r = random32();', 'u8 r = random32();']],
		function: 'aufair_draw',
	},
	{
		name: 'weights-from-the-clock',
		solution: 'cpu-time',
		edits: [['((u64)random32() * AUFAIR_NB_WEIGHTS) >> 32', 'jiffies % AUFAIR_NB_WEIGHTS']],
		function: 'aufair_draw',
	},
	{name: 'last-in-first-out', solution: 'cpu-time', edits: [['list_add_tail(', 'list_add(']], function: 'aufair_add'},
	{
		name: 'index-wraps-one-late',
		solution: 'per-cpu-counter',
		edits: [['ae->index >= AUFAIR_NB_WEIGHTS', 'ae->index > AUFAIR_NB_WEIGHTS']],
		function: 'aufair_add',
	},
	{
		name: 'bit-of-the-weight',
		solution: 'jiffies-deadline',
		edits: [['__set_bit(bit,', '__set_bit(weight,']],
		function: 'aufair_add',
	},
	{
		name: 'move-leaves-old-bit',
		isAmbiguous: true,
		solution: 'stays-listed',
		edits: [['\t\taufair_sync_bit(aq, p->aufair.index);\n\t} else', '\t} else']],
		function: 'aufair_add',
	},
	{
		name: 'bit-never-cleared',
		solution: 'per-cpu-counter',
		edits: [['list_is_singular(', 'list_empty(']],
		function: 'aufair_del',
	},
	{
		name: 'bit-cleared-too-early',
		solution: 'jiffies-deadline',
		edits: [
			['\tstruct list_head *head = &aq->lists[p->aufair.index];', '\tstruct list_head *head = &p->aufair.node;'],
		],
		function: 'aufair_del',
	},
	{
		name: 'no-ageing',
		solution: 'per-cpu-counter',
		edits: [['\tif (best != aq->zero && ++aq->zero == AUFAIR_NB_WEIGHTS)\n\t\taq->zero = 0;\n', '']],
		function: 'aufair_take_next',
	},
	{
		name: 'ageing-by-the-lowest-weight',
		solution: 'cpu-time',
		edits: [['AUFAIR_RING(aq->zero + 1)', 'p->aufair.index']],
		function: 'aufair_take_next',
	},
	{
		name: 'ageing-on-a-weight-0-pick',
		solution: 'waits-again',
		edits: [['p->aufair.weight > 0', 'p->aufair.weight >= 0']],
		function: 'aufair_take_next',
	},
	{
		name: 'ageing-moves-every-task',
		solution: 'textbook',
		edits: [
			[
				'\tif (index != aq->zero)\n\t\taq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;\n',
				'\tif (index == aq->zero)\n' +
					'\t\treturn p;\n' +
					'\n' +
					'\tfor (index = 1; index < AUFAIR_NB_WEIGHTS; index++) {\n' +
					'\t\tstruct task_struct *q, *tmp;\n' +
					'\n' +
					'\t\tlist_for_each_entry_safe(q, tmp, &aq->lists[index], aufair.node) {\n' +
					'\t\t\taufair_del(aq, q);\n' +
					'\t\t\taufair_add(aq, q, index - 1);\n' +
					'\t\t}\n' +
					'\t}\n',
			],
		],
		function: 'aufair_take_next',
	},
	{
		name: 'search-ignores-the-bitmap',
		solution: 'waits-again',
		edits: [
			['\tint slot;\n', '\tint slot, i;\n'],
			[
				'\tslot = find_next_bit_wrap(aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero);\n' +
					'\tif (slot == AUFAIR_NB_WEIGHTS)\n',
				'\tfor (i = 0; i < AUFAIR_NB_WEIGHTS; i++) {\n' +
					'\t\tslot = (aq->zero + i) % AUFAIR_NB_WEIGHTS;\n' +
					'\t\tif (!list_empty(&aq->lists[slot]))\n' +
					'\t\t\tbreak;\n' +
					'\t}\n' +
					'\tif (i == AUFAIR_NB_WEIGHTS)\n',
			],
		],
		function: 'aufair_take_next',
	},
	{
		name: 'search-does-not-mask-the-first-word',
		solution: 'per-cpu-counter',
		edits: [['map[word] & (~0UL << (from % BITS_PER_LONG))', 'map[word]']],
		function: 'aufair_take_next',
	},
	{
		name: 'search-never-wraps',
		solution: 'per-cpu-counter',
		edits: [['\t\tword = (word + 1) % AUFAIR_WORDS;\n', '\t\tif (word + 1 < AUFAIR_WORDS)\n\t\t\tword++;\n']],
		function: 'aufair_take_next',
	},
	{
		name: 'one-zero-index-for-all-cpus',
		solution: 'textbook',
		edits: [
			['\tint index;\n', '\tstatic int zero;\n\tint index;\n'],
			[
				'\tif (index != aq->zero)\n\t\taq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;\n',
				'\tif (index != aq->zero) {\n' +
					'\t\tzero = (zero + 1) % AUFAIR_NB_WEIGHTS;\n' +
					'\t\taq->zero = zero;\n' +
					'\t}\n',
			],
		],
		function: 'aufair_take_next',
	},
	{
		name: 'zero-index-wraps-one-early',
		solution: 'runtime-budget',
		edits: [['aq->zero == AUFAIR_LAST ? 0 : aq->zero + 1', '(aq->zero + 1) % AUFAIR_LAST']],
		function: 'aufair_take_next',
	},
	{
		name: 'woken-tasks-get-weight-0',
		solution: 'cpu-time',
		edits: [['aufair_add(aq, p, aufair_draw());', 'aufair_add(aq, p, p->aufair.stamp ? 0 : aufair_draw());']],
		function: 'aufair_arrive',
	},
	{
		name: 'unused-ticks-carry-over',
		isAmbiguous: true,
		solution: 'waits-again',
		edits: [['\tp->aufair.ticks_left = AUFAIR_SLICE_TICKS;', '\tp->aufair.ticks_left += AUFAIR_SLICE_TICKS;']],
		function: 'aufair_arrive',
	},
	{
		name: 'stale-turn',
		solution: 'stays-listed',
		edits: [['\tif (aq->turn == p)\n\t\taq->turn = NULL;\n', '']],
		function: 'aufair_leave',
	},
	{
		name: 'running-task-deleted-twice',
		isAmbiguous: true,
		solution: 'textbook',
		edits: [['\telse\n\t\taufair_del(aq, p);', '\taufair_del(aq, p);']],
		function: 'aufair_leave',
	},
	{
		name: 'leaving-waiter-drops-the-turn',
		solution: 'jiffies-deadline',
		edits: [['\telse\n\t\taq->turn = NULL;', '\taq->turn = NULL;']],
		function: 'aufair_leave',
	},
	{
		name: 'expired-task-picked-again',
		solution: 'jiffies-deadline',
		edits: [
			['\taq->last = p;\n\tp = aufair_take_next(aq);\n\taq->last = NULL;\n', '\tp = aufair_take_next(aq);\n'],
		],
		function: 'aufair_pick',
	},
	{
		name: 'weight-not-redrawn',
		solution: 'runtime-budget',
		edits: [['aufair_add(aq, done, aufair_draw());', 'aufair_add(aq, done, done->aufair.weight);']],
		function: 'aufair_pick',
	},
	{
		name: 'lone-task-dereferences-null',
		solution: 'textbook',
		edits: [['\tif (!next)\n\t\tnext = prev;\n\telse if (prev)', '\tif (prev)']],
		function: 'aufair_pick',
	},
	{
		name: 'preemption-refills-the-slice',
		solution: 'runtime-budget',
		edits: [
			[
				'\tif (!next->aufair.ticks_left) {\n' +
					'\t\tnext->aufair.ticks_left = AUFAIR_SLICE_TICKS;\n' +
					'\t\tnext->aufair.stamp = next->se.sum_exec_runtime;\n' +
					'\t}\n',
				'\tnext->aufair.ticks_left = AUFAIR_SLICE_TICKS;\n' +
					'\tnext->aufair.stamp = next->se.sum_exec_runtime;\n',
			],
		],
		function: 'aufair_pick',
	},
	{
		name: 'slice-one-tick-too-long',
		solution: 'textbook',
		edits: [['--p->aufair.ticks_left <= 0', 'p->aufair.ticks_left-- <= 0']],
		function: 'aufair_tick',
	},
	{
		name: 'slice-one-tick-too-short',
		solution: 'per-cpu-counter',
		edits: [['*ticks >= AUFAIR_SLICE_TICKS', '*ticks >= AUFAIR_SLICE_TICKS - 1']],
		function: 'aufair_tick',
	},
	{
		name: 'one-tick-counter-for-all-cpus',
		solution: 'per-cpu-counter',
		edits: [
			['static DEFINE_PER_CPU(unsigned int, aufair_ticks);', 'static unsigned int aufair_ticks;'],
			['&per_cpu(aufair_ticks, cpu)', '&aufair_ticks'],
		],
		function: 'aufair_tick',
	},
	{
		name: 'tick-counts-in-a-copy',
		solution: 'stays-listed',
		edits: [
			[
				'\tif (++p->aufair.ticks_used == AUFAIR_SLICE_TICKS)',
				'\tint used = p->aufair.ticks_used;\n\n\tif (++used == AUFAIR_SLICE_TICKS)',
			],
			['return p->aufair.ticks_used >= ', 'return used >= '],
		],
		function: 'aufair_tick',
	},
	{
		name: 'weights-count-up',
		solution: 'answer',
		edits: [
			[
				'return random32() % AUFAIR_NB_WEIGHTS;',
				'static u32 n;\n\n\trandom32();\n\treturn n++ % AUFAIR_NB_WEIGHTS;',
			],
		],
		function: 'aufair_draw',
	},
	{
		name: 'weights-from-another-generator',
		solution: 'answer',
		edits: [['random32() %', 'get_random_u32() %']],
		function: 'aufair_draw',
	},
	{
		name: 'index-is-not-stored',
		solution: 'waits-again',
		edits: [['\tp->aufair.index = slot;\n', '']],
		function: 'aufair_add',
	},
	{
		name: 'pick-counts-the-tasks',
		solution: 'answer',
		edits: [
			[
				'\tif (index != aq->zero)\n',
				'\tfor (int i = 0; i < AUFAIR_NB_WEIGHTS; i++) {\n\t\tstruct task_struct *other;\n\n' +
					'\t\tlist_for_each_entry(other, &aq->lists[i], aufair.node)\n\t\t\tother->aufair.weight--;\n\t}\n' +
					'\tif (index != aq->zero)\n',
			],
		],
		function: 'aufair_take_next',
	},
	{
		name: 'arrival-ends-the-turn',
		solution: 'answer',
		edits: [
			[
				'\taufair_add(aq, p, aufair_draw());',
				'\tif (aq->turn)\n\t\taq->turn->aufair.ticks_left = 0;\n\taufair_add(aq, p, aufair_draw());',
			],
			['\t\taufair_arrive(aq, last);', '\t\taufair_add(aq, last, aufair_draw());'],
		],
		function: 'aufair_arrive',
	},
	{
		name: 'arrival-refills-the-turn',
		solution: 'answer',
		edits: [
			[
				'\taufair_add(aq, p, aufair_draw());',
				'\t(aq->turn ?: p)->aufair.ticks_left = AUFAIR_SLICE_TICKS;\n\taufair_add(aq, p, aufair_draw());',
			],
		],
		function: 'aufair_arrive',
	},
	{
		name: 'expired-task-is-lost',
		solution: 'answer',
		edits: [['\tif (last)\n\t\taufair_arrive', '\tif (last && !aq->turn)\n\t\taufair_arrive']],
		function: 'aufair_pick',
	},
	{
		name: 'rest-of-the-slice-after-blocking',
		solution: 'answer',
		edits: [
			[
				'\taq->turn->aufair.ticks_left =',
				'\tif (aq->turn->aufair.ticks_left <= 0)\n\t\taq->turn->aufair.ticks_left =',
			],
		],
		function: 'aufair_pick',
	},
	{
		name: 'own-tick-count-never-reset',
		solution: 'answer',
		edits: [
			['last->aufair.ticks_left > 0', 'last->aufair.ticks_used < AUFAIR_SLICE_TICKS'],
			['\taq->turn->aufair.ticks_left = AUFAIR_SLICE_TICKS;\n', ''],
			['--p->aufair.ticks_left <= 0', '++p->aufair.ticks_used >= AUFAIR_SLICE_TICKS'],
		],
		function: 'aufair_pick',
	},
	{
		name: 'tick-after-a-yield-passes-zero',
		isAmbiguous: true,
		solution: 'waits-again',
		edits: [['\tif (p->aufair.ticks_left)\n\t\tp->aufair.ticks_left--;', '\tp->aufair.ticks_left--;']],
		function: 'aufair_tick',
	},
	{
		name: 'joins-the-waker-s-queue',
		solution: 'textbook',
		edits: [['\taufair_add(aq, p, aufair_draw());', '\taufair_add(&this_rq()->aufair, p, aufair_draw());']],
		function: 'aufair_arrive',
	},
	{
		name: 'bitmap-is-not-shifted',
		solution: 'bit-per-weight',
		edits: [['\t\tbitmap_shift_right(aq->bitmap, aq->bitmap, 1, AUFAIR_NB_WEIGHTS);\n', '']],
		function: 'aufair_take_next',
	},
	{
		name: 'bit-of-the-list-is-cleared',
		solution: 'bit-per-weight',
		edits: [['weight < 0 ? weight + AUFAIR_NB_WEIGHTS : weight', 'weight + aq->zero']],
		function: 'aufair_del',
	},
	{
		name: 'search-starts-behind-the-ring',
		solution: 'delimiter-bit',
		edits: [['aq->zero % AUFAIR_NB_WEIGHTS;', 'min(aq->zero, AUFAIR_NB_WEIGHTS);']],
		function: 'aufair_take_next',
	},
	{
		name: 'search-leaves-out-weight-0',
		solution: 'zero-falls',
		edits: [['aq->zero + 1);\n\tif (index > aq->zero)', 'aq->zero);\n\tif (index >= aq->zero)']],
		function: 'aufair_take_next',
	},
];
