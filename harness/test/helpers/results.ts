import {simulate} from '../../model/simulate.js';
import {writeResults} from '../../report/write.js';
import {scratch, writeFiles} from './files.js';
import {loopEvents, traceText} from './trace.js';

export const hostile = '</script><img src=x onerror="window.hit=1">$& /* script */';
export const events = loopEvents(120, 6000, hostile);
export const results = {
	format: 'aufair-results',
	version: 1,
	command: 'aufair test',
	started: '2026-01-01T00:00:00.000Z',
	seconds: 3,
	kernel: {image: 'bzImage', release: '6.12.0', sha256: ''},
	configuration: {weights: 100, slice: 100, policy: 8, hz: 1000},
	tests: [
		{
			rule: 'T1',
			title: 'T1: fair',
			status: 'passed',
			seconds: 1,
			notes: [],
			turns: {tasks: 120, order: [...simulate({tasks: 120, turns: 1200, weights: 100}, 1, 5)][0]},
		},
		{rule: 'T3', title: 'T3: slices', status: 'failed', seconds: 1, notes: [], message: `${hostile}\u001B`},
		{rule: 'D6', title: 'D6: CPUs', status: 'skipped', seconds: 0, notes: [], message: 'no SMP'},
		{rule: 'Replay', title: 'Replay: loops', status: 'passed', seconds: 1, notes: [], trace: 'traces/loops.jsonl'},
	],
};

export const write = async (t, traced = events, changes = {}) => {
	const folder = writeFiles(scratch(t), {'traces/loops.jsonl': traceText(traced), 'console.log': hostile});
	await writeResults(folder, {...results, ...changes});
	return folder;
};
