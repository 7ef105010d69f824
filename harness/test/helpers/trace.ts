import path from 'node:path';
import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import {ModelQueue} from '../../model/queue.js';
import {scratch, writeFiles} from './files.js';

export const header = {
	format: 'aufair-trace',
	version: 1,
	kernel: '6.12.0',
	cpus: 2,
	weights: 100,
	slice: 100,
	tick: 1e6,
	events: 0,
	lost: 0,
};

/** What a correct kernel would log for endless loops on one CPU. */
export const loopEvents = (tasks, turns, name = 'loop') => {
	const random = xoroshiro128plus(7);
	const queue = new ModelQueue();
	const events = [];
	const join = (time, pid) => {
		const weight = uniformInt(random, 0, 99);
		queue.add(pid, weight);
		events.push({time, cpu: 0, event: 'join', pid, weight, name});
	};

	for (let pid = 1; pid <= tasks; pid++) {
		join(0, pid);
	}

	for (let turn = 0, last; turn < turns; turn++) {
		const {pid, weight} = queue.pick();
		events.push({time: turn * 1e8, cpu: 0, event: 'pick', pid, weight, left: 100_000});
		if (last) {
			join(turn * 1e8, last);
		}

		events.push({time: (turn + 1) * 1e8, cpu: 0, event: 'end', pid, reason: 'expired', left: 0});
		last = pid;
	}

	return events;
};

export const traceText = (events, changes = {}) =>
	[{...header, events: events.length, ...changes}, ...events].map(line => `${JSON.stringify(line)}\n`).join('');

export const saved = (t, contents) => path.join(writeFiles(scratch(t), {'t.jsonl': contents}), 't.jsonl');
