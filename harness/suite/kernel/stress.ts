import type {z} from 'zod';
import {number, rows, text} from '../../guest/observations.js';
import type {GuestCase} from '../../case/case.js';
import {assertEach, assertNone} from '../judges/assertions.js';

const shape = {
	operations: rows({name: text, count: number}),
	hotplugs: number,
	workers: number,
	checked: number,
	lost: number,
};

type Observed = z.infer<z.ZodObject<typeof shape>>;

/** In seconds. After each round, every task must still be able to run. */
const longestRound = 10;

const turmoil = 'forks, policy and affinity changes, signals, locks, hogs and hotplug';

export const stressCases: GuestCase[] = [
	{
		rule: 'Stress',
		title: `${turmoil} on four parallel CPUs lose no task, and no CPU idles beside one`,
		machine: 'parallel',
		async run(t, scene) {
			const {seed, stress: seconds} = scene.settings;
			const totals = new Map<string, number>();
			// The host's clock decides. A guest that boots on a busy host can end up with one that runs slow.
			const end = Date.now() + seconds * 1000;
			for (let round = 0; Date.now() < end; round++) {
				const options = {
					seed: seed + round,
					seconds: Math.min(seconds, longestRound),
					hotplug: Number(scene.facts.hotplug),
					starve: Number(!scene.facts.rescueOff),
					apart: Number(scene.facts.release.startsWith('2.')),
				};
				const stress = async (): Promise<Observed> => scene.observe('stress', options, shape);
				const [{operations, hotplugs, ...tasks}, idling] = scene.facts.tracepoints
					? await scene.watchIdling(stress)
					: [await stress()];
				assertNone(t, idling?.faults ?? []);
				t.deepEqual(tasks, {workers: tasks.workers, checked: tasks.workers, lost: 0});
				for (const {name, count} of [
					...operations,
					...(idling ? [{name: 'switch to idle', count: idling.checked}] : []),
					...(scene.facts.hotplug ? [{name: 'hotplug', count: hotplugs}] : []),
				]) {
					totals.set(name, (totals.get(name) ?? 0) + count);
				}
			}

			scene.note(
				`seed ${seed}, ${seconds} s: ${[...totals].map(([name, count]) => `${count} ${name}`).join(', ')}`,
			);
			assertEach(t, [...totals], 'should have taken place', ([, count]) => count > 0);
		},
	},
];
