import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import {ModelQueue} from './queue.js';

/** Tasks that are always ready, on one CPU. */
export type Scenario = {tasks: number; turns: number; weights: number};

/** Independent runs of the rules. Each is the order in which tasks, numbered from 0, had their turns. */
export function* simulate(scenario: Scenario, runs: number, seed: number): Generator<number[]> {
	const generator = xoroshiro128plus(seed);
	for (let run = 0; run < runs; run++) {
		yield simulateOnce(scenario, () => uniformInt(generator, 0, scenario.weights - 1));
	}
}

const simulateOnce = ({tasks, turns}: Scenario, draw: () => number): number[] => {
	const queue = new ModelQueue();
	for (let task = 0; task < tasks; task++) {
		queue.add(task, draw());
	}

	const order: number[] = [];
	while (tasks > 0 && order.length < turns) {
		// The last task rejoins after the pick (D1), or runs again if it is alone (R7).
		const last = order.at(-1);
		const next = queue.pick()?.pid;
		if (last !== undefined && next !== undefined) {
			queue.add(last, draw());
		}

		order.push(next ?? last ?? 0);
	}

	return order;
};
