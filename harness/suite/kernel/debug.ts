import {number, rows, text} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertEach, assertWithin} from '../judges/assertions.js';

/** The weight under which a queue's debug output lists each pid. */
const weightsIn = (section: string): Map<number, number> => {
	const weights = new Map<number, number>();
	for (const [, weight, pids = ''] of section.matchAll(/\.weight (\d+) *:(.*)/g)) {
		for (const pid of pids.trim().split(' ')) {
			weights.set(Number(pid), Number(weight));
		}
	}

	return weights;
};

export const debugCases: GuestCase[] = [
	{
		rule: 'Debug',
		title: "the debug files show the queue, and each task's weight and remaining slice",
		needs: [needs.debugOutput],
		async run(t, context) {
			const {tasks, debug} = await context.observe(
				'debug-files',
				{},
				{tasks: rows({pid: number, weight: number, ticksLeft: number}), debug: text},
			);
			const section = debug.split('\n\n')[0] ?? '';
			const field = (name: string): number =>
				Number(new RegExp(String.raw`\.${name} +: (\d+)`).exec(section)?.[1]);
			const listed = weightsIn(section);
			t.is(field('aufair_nr_running'), tasks.length);
			t.is(listed.size, tasks.length - 1);

			const {slice} = context.parameters;
			const waiting = tasks.filter(({pid}) => pid !== field('turn'));
			assertEach(
				t,
				waiting,
				'should have the weight of its list, and a whole slice',
				({pid, weight, ticksLeft}) => listed.get(pid) === weight && ticksLeft === slice,
			);
			const left = tasks.find(({pid}) => pid === field('turn'))?.ticksLeft ?? Number.NaN;
			assertWithin(t, 'the rest of the slice, half way through a turn', left, slice / 2 - 3, slice / 2 + 3);
		},
	},
];
