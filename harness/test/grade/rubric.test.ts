import path from 'node:path';
import test from 'ava';
import {gradescopeResults, gradesCsv} from '../../grade/exports.js';
import {indexPage, submissionPage} from '../../grade/pages.js';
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

test('names stay text in the page and in a spreadsheet', t => {
	const rows = ['=1+1', '007', 'Zoë "Z", <b>'].map(name => ({
		slug: 's',
		judgement: judged(() => false, name),
		score: {total: 1, rules: []},
	}));
	const lines = gradesCsv(rows, {}).split('\r\n');
	t.is(lines[0], '\uFEFF"name","score","kind","findings","folder"');
	t.deepEqual(
		lines.slice(1, -1).map(line => line.split(',1,')[0]),
		[`"'=1+1"`, `"'007"`, '"Zoë ""Z"", <b>"'],
	);
	t.true(indexPage(rows, {}, scratch(t)).includes('>Zoë &#34;Z&#34;, &#60;b&#62;</a>'));
});

test("the results for Gradescope have its specification's fields, with their types", t => {
	const judgement = judged(({rule}) => rule === 'T3');
	const results = JSON.parse(gradescopeResults(judgement, scoreOf(judgement, defaultRubric)));
	const typesOf = object => Object.fromEntries(Object.entries(object).map(([name, value]) => [name, typeof value]));
	t.deepEqual(typesOf(results), {score: 'number', execution_time: 'number', output: 'string', tests: 'object'});
	t.deepEqual(typesOf(results.tests[0]), {
		name: 'string',
		score: 'number',
		max_score: 'number',
		output: 'string',
		visibility: 'string',
	});
	t.like(
		results.tests.find(({name}) => name === 'T3'),
		{score: 0, max_score: 10, visibility: 'visible'},
	);
	t.is(results.score, 90);
});

test("the pages and the texts for Gradescope give each rule's name beside its code", t => {
	const judgement = {...judged(({rule}) => rule === 'T3'), causes: ['R7: A turn is too long.']};
	const row = {slug: 's', judgement, score: scoreOf(judgement, defaultRubric)};
	const folder = scratch(t);
	const gradescope = gradescopeResults(judgement, row.score);
	for (const text of [indexPage([row], defaultRubric, folder), submissionPage(row, folder), gradescope]) {
		t.true(text.includes('Slices end (T3)'));
		t.true(text.includes('One slice, then another task (R7): A turn is too long.'));
	}
});
