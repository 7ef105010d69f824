import path from 'node:path';
import test from 'ava';
import {defaultRubric, readRubric, scoreOf} from '../../grade/rubric.js';
import {planOf} from '../../runner/plan.js';
import {scratch, writeFiles} from '../helpers/files.js';

const all = [...planOf({rules: true, match: [], repeat: 1}).map(({entry}) => entry), {rule: 'S7', title: 'off'}];
const judged = (fails, name = 'a') => ({
	name,
	seconds: 1,
	causes: [],
	tests: all.map(each => ({...each, status: fails(each) ? 'failed' : 'passed'})),
});

test('the default rubric has each rule that is tested, and 100 points', t => {
	t.deepEqual(Object.keys(defaultRubric), [...new Set(all.map(({rule}) => rule))].sort());
	t.is(
		Object.values(defaultRubric).reduce((a, b) => a + b),
		100,
	);
});

test('points go by rule, and not by the number of tests', t => {
	const totalOf = fails => scoreOf(judged(fails), defaultRubric).total;
	t.deepEqual(
		[totalOf(() => false), totalOf(({rule}) => rule === 'T2'), totalOf(({rule}) => rule === 'R5')],
		[100, 89, 80],
	);
	t.is(scoreOf({tests: judged(() => false).tests.slice(0, -1)}, defaultRubric).total, 100);
	t.is(scoreOf({tests: []}, defaultRubric).total, 0);
});

test('a rubric changes some points, and a bad one is named', t => {
	const read = text => readRubric(path.join(writeFiles(scratch(t), {r: Buffer.from(text)}), 'r'));
	t.deepEqual(read('\uFEFF{"T2": 0}\r\n'), {...defaultRubric, T2: 0});
	for (const [text, message] of [
		['{"T9": 1}', /T9/],
		['{"T2": -1}', /T2/],
		['T2: 1', /is JSON/],
	]) {
		t.throws(() => read(text), {name: 'InputError', message});
	}
});
