import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import type {Scenario} from './simulate.js';
import {Ring} from './variants.js';

/** The ways in which a preempted task can wait again. In all but the last, it has the weight of its pick. */
export const requeueingWays = ['at the tail', 'at the head', 'after the next pick', 'as drawn'] as const;

export type Requeueing = {
	way: (typeof requeueingWays)[number];
	/** How often a higher class takes the CPU during one slice, on average. */
	preemptionsPerSlice: number;
};

/**
 * The order of turns that endless loops log, if preemption makes a task wait again with the rest of its slice.
 * Kernel threads then cut a slice into several turns. Each of those is a wait more for every other task.
 */
export const simulateRequeueing = (
	scenario: Scenario,
	{way, preemptionsPerSlice}: Requeueing,
	seed: number,
): number[] => {
	const {tasks, turns, weights} = scenario;
	const generator = xoroshiro128plus(seed);
	const draw = (): number => uniformInt(generator, 0, weights - 1);
	const slicesUntilPreemption = (): number =>
		-Math.log(uniformInt(generator, 1, 1e6 - 1) / 1e6) / preemptionsPerSlice;
	const ring = new Ring(weights, {});
	const sliceLeft = Array.from({length: tasks}, () => 1);
	const drawn = sliceLeft.map(() => draw());
	drawn.forEach((weight, task) => ring.add(task, weight));

	const order: number[] = [];
	for (let task = ring.pick(-1); order.length < turns;) {
		// A task that is picked again at once cannot tell, and logs no new turn.
		order.push(...(task === order.at(-1) ? [] : [task]));
		const [last, kept] = [task, way === 'as drawn' ? (drawn[task] ?? 0) : ring.pickedAt];
		const left = (sliceLeft[last] ?? 1) - slicesUntilPreemption();
		sliceLeft[last] = left > 0 ? left : 1;
		if (left > 0 && way !== 'after the next pick') {
			ring.add(last, kept, way === 'at the head');
			task = ring.pick(-1);
		} else {
			task = ring.pick(-1);
			ring.add(last, left > 0 ? kept : (drawn[last] = draw()));
		}
	}

	return order;
};
