import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import {ModelQueue, type Waiter} from '../model/queue.js';
import type {Scenario} from '../model/simulate.js';
import {currentVersion, type TraceEvent, type TraceHeader} from './format.js';

type Loops = Scenario & {slice: number; seed: number; name: string};

const tick = 1e6;

/** What a right kernel would log for endless loops on one CPU. Their pids count from 1. */
export const traceOfModel = (loops: Loops): {header: TraceHeader; events: TraceEvent[]} => {
	const {tasks, turns, weights, slice, seed, name} = loops;
	const random = xoroshiro128plus(seed);
	// Without this, neighbouring seeds begin with related numbers.
	random.jump();
	const queue = new ModelQueue();
	const events: TraceEvent[] = [];
	const join = (time: number, pid: number): void => {
		const weight = uniformInt(random, 0, weights - 1);
		queue.add(pid, weight);
		events.push({time, cpu: 0, event: 'join', pid, weight, name});
	};

	for (let pid = 1; pid <= tasks; pid++) {
		join(0, pid);
	}

	let last: number | undefined;
	for (let turn = 0; turn < turns; turn++) {
		const [time, end] = [turn * slice * tick, (turn + 1) * slice * tick];
		// The last task rejoins after the pick (D1), unless it is alone (R7).
		if (last !== undefined && tasks === 1) {
			join(time, last);
		}

		const {pid, weight} = queue.pick() as Waiter;
		events.push({time, cpu: 0, event: 'pick', pid, weight, left: (slice * tick) / 1000});
		if (last !== undefined && tasks > 1) {
			join(time, last);
		}

		events.push({time: end, cpu: 0, event: 'end', pid, reason: 'expired', left: 0});
		last = pid;
	}

	const machine = {kernel: 'model', cpus: 1, weights, slice, tick};
	return {
		header: {format: 'aufair-trace', version: currentVersion, ...machine, events: events.length, lost: 0},
		events,
	};
};
