import path from 'node:path';
import test from 'ava';
import {guestRunsAfter} from '../../grade/guest-tests.js';
import {defaultRubric, readRubricFile, rubricOf} from '../../grade/rubric.js';
import {planOf} from '../../runner/plan.js';
import {scratch, writeFiles} from '../helpers/files.js';

const read = (t, text) =>
	rubricOf(readRubricFile(path.join(writeFiles(scratch(t), {r: Buffer.from(text)}), 'r')), false);

test('the default rubric has each rule that is tested', t => {
	const inGuest = planOf({rules: true, match: [], repeat: 1}).map(({entry}) => entry.rule);
	t.deepEqual(Object.keys(defaultRubric.rules).sort(), [...new Set([...inGuest, 'S3', 'S5', 'S6', 'S7'])].sort());
});

test('the more the check has found right, the fewer tests run in the guest', t => {
	const planAfter = (status, isClassFileOnly) =>
		planOf({rules: true, match: guestRunsAfter({functions: status && [{status}]}, isClassFileOnly)[0], repeat: 1});
	const rulesOf = plan => [...new Set(plan.map(({entry}) => entry.rule))].sort();
	const [all, wrong, right] = [undefined, 'wrong', 'right'].map(status => planAfter(status, true));
	t.deepEqual([all.length - wrong.length, right.length], [35, 26]);
	t.deepEqual(planAfter('right', false), wrong);
	t.deepEqual(rulesOf(wrong), rulesOf(all));
	t.deepEqual(rulesOf(right), rulesOf(all));
});

test('a rubric changes some points, and still takes S1 for the operations', t => {
	t.deepEqual(read(t, '\uFEFF{"T2": 0, "S1": 7, "Functions": 50, "hidden": ["S1"]}\r\n'), {
		rules: {...defaultRubric.rules, T2: 0, Operations: 7},
		functions: 50,
		reader: {},
		hidden: ['Operations'],
	});
});

test('a bad rubric is named', t => {
	for (const [text, message] of [
		['{"T9": 1}', /T9/],
		['{"T2": -1}', /T2/],
		['{"Functions": 101}', /Functions/],
		['{"Design": 10}', /Design: no rule.*under "reader"/],
		['{"reader": {"Comment": 1}}', /another column/],
		['{"reader": {"A": 60, "B": 41}}', /101 points/],
		['T2: 1', /is JSON/],
	]) {
		t.throws(() => read(t, text), {name: 'InputError', message});
	}
});
