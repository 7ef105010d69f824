import path from 'node:path';
import {traceOfModel} from '../../trace/from-model.js';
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
export const loopEvents = (tasks, turns, name = 'loop') =>
	traceOfModel({tasks, turns, name, weights: 100, slice: 100, seed: 7}).events;

export const traceText = (events, changes = {}) =>
	[{...header, events: events.length, ...changes}, ...events].map(line => `${JSON.stringify(line)}\n`).join('');

export const saved = (t, contents) => path.join(writeFiles(scratch(t), {'t.jsonl': contents}), 't.jsonl');
