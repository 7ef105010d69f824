import type {z} from 'zod';
import {number, rows, text} from '../../guest/commands/observations.js';
import type {GuestCase} from '../../test-case/definition.js';
import type {TestContext} from '../../test-case/context.js';
import {assertEach, assertNone} from '../judges/assertions.js';

const shape = {
	operations: rows({name: text, count: number}),
	hotplugs: number,
	workers: number,
	checked: number,
	lost: number,
};

type Observed = z.infer<z.ZodObject<typeof shape>>;

/** The maximum length of a round in seconds. After each round, every task must still be able to run. */
const maxRoundSeconds = 10;

const operationsText = 'forks, policy and affinity changes, signals, locks, hogs and hotplug';

/** Runs a round of random activity, and then aims moves at the moment in which a CPU goes idle. */
const runRound = async (context: TestContext, seed: number, seconds: number): Promise<Observed> => {
	const options = {
		seed,
		seconds,
		hotplug: Number(context.facts.hotplug),
		starve: Number(!context.facts.rescueOff),
		apart: Number(context.facts.release.startsWith('2.')),
	};
	const observed = await context.observe('stress', options, shape);
	const {moves} = await context.observe('handover', {seed}, {moves: number});
	return {...observed, operations: [...observed.operations, {name: 'handover', count: moves}]};
};

export const stressCases: GuestCase[] = [
	{
		rule: 'Stress',
		title: `${operationsText} on four parallel CPUs lose no task, and no CPU idles beside one`,
		machine: 'parallel',
		async run(t, context) {
			const {seed, stress: seconds} = context.settings;
			const totals = new Map<string, number>();
			// The length is measured by the host's clock, because a guest that boots on a busy host can get a slow
			// clock.
			const end = Date.now() + seconds * 1000;
			for (let round = 0; Date.now() < end; round++) {
				const stress = async (): Promise<Observed> =>
					runRound(context, seed + round, Math.min(seconds, maxRoundSeconds));
				const [{operations, hotplugs, ...tasks}, idling] = context.facts.tracepoints
					? await context.withIdleCheck(stress)
					: [await stress()];
				assertNone(t, idling?.faults ?? []);
				t.deepEqual(tasks, {workers: tasks.workers, checked: tasks.workers, lost: 0});
				for (const {name, count} of [
					...operations,
					...(idling ? [{name: 'switch to idle', count: idling.checked}] : []),
					...(context.facts.hotplug ? [{name: 'hotplug', count: hotplugs}] : []),
				]) {
					totals.set(name, (totals.get(name) ?? 0) + count);
				}
			}

			context.note(
				`seed ${seed}, ${seconds} s: ${[...totals].map(([name, count]) => `${count} ${name}`).join(', ')}`,
			);
			assertEach(t, [...totals], 'should have taken place', ([, count]) => count > 0);
		},
	},
];
