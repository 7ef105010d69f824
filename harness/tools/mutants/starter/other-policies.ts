import type {Slip} from './slips.js';

const search = 'index = find_next_bit(aq->bitmap, AUFAIR_NB_WEIGHTS, aq->zero);';
const ageing = '\tif (index != aq->zero)\n\t\taq->zero = (aq->zero + 1) % AUFAIR_NB_WEIGHTS;\n';

/** Solutions that work, but are not AUFAIR. Each is only a few edits from the answer. */
export const otherPolicies: Array<Pick<Slip, 'name' | 'solution' | 'edits'>> = [
	{name: 'round-robin', solution: 'answer', edits: [['(aq->zero + weight) % AUFAIR_NB_WEIGHTS', '0']]},
	{
		name: 'round-robin-by-one-weight',
		solution: 'answer',
		edits: [['random32() % AUFAIR_NB_WEIGHTS', 'random32() % 1']],
	},
	{
		name: 'lottery',
		solution: 'answer',
		edits: [
			[search, search.replace('aq->zero', 'random32() % AUFAIR_NB_WEIGHTS')],
			[ageing, ''],
		],
	},
	{
		name: 'lottery-of-tasks',
		solution: 'answer',
		edits: [
			[
				'\tp = list_first_entry(&aq->lists[index], struct task_struct, aufair.node);\n',
				'\tstruct task_struct *other;\n\tu32 seen = 0;\n\n' +
					'\tfor_each_set_bit(index, aq->bitmap, AUFAIR_NB_WEIGHTS)\n' +
					'\t\tlist_for_each_entry(other, &aq->lists[index], aufair.node)\n' +
					'\t\t\tif (random32() % ++seen == 0)\n\t\t\t\tp = other;\n',
			],
			[ageing, ''],
		],
	},
];
