import test from 'ava';
import {faults, rightKernels} from '../../check-tests/kernels.js';
import {runTrials} from '../../check-tests/trials.js';
import {describeTestsScore, verdictOf} from '../../check-tests/verdict.js';

/** Each test is a function from the request to a status, or to more of a run. */
const judge = async tests => {
	const runs = [];
	const execute = async request => {
		runs.push(request);
		const result = tests[request.test.name](request) ?? 'passed';
		const run = typeof result === 'string' ? {status: result} : {status: 'passed', ...result};
		return {reason: 'exits with status 1', output: '', busySeconds: 1, ...run};
	};

	const planned = Object.keys(tests).map(name => ({name, script: name.endsWith('.sh') ? '' : undefined}));
	const verdict = verdictOf(await runTrials(planned, execute), {errors: new Map(), otherLanguages: []});
	return {...verdict, runs, score: describeTestsScore(verdict)};
};

const on =
	(demand, status = 'failed') =>
	({kernel}) =>
		kernel.demand === demand ? status : 'passed';

test('a caught fault needs no further run, and a script only runs if one is left', async t => {
	const {score, runs} = await judge({t1: on('T1'), t2: on('T2'), t3: on('T3'), t4: on('T4'), 'all.sh': on('T1')});
	t.is(score, '100 of 100');
	t.is(runs.length, 4 * rightKernels.length + faults.length);
});

test('never ending earns half, unless another test fails', async t => {
	t.is((await judge({a: on('T1', 'endless'), b: on('T2', 'endless')})).score, '25 of 100');
	t.is((await judge({a: on('T1', 'endless'), b: on('T1')})).score, '25 of 100');
});

test('a test that fails on a right kernel earns nothing, and is told where', async t => {
	const {score, notes} = await judge({
		tight: ({kernel}) => (kernel.demand || kernel.seed === 5 ? 'failed' : 'passed'),
	});
	t.is(score, '0 of 100');
	t.regex(notes[0], /^tight earns nothing\. .* preemption ends a turn, with seed 5, .* too tight/);
});

test('figures get no verdict, unless the test fails on a fault that it has to measure', async t => {
	const printing = words => request => ({
		hasOnlyFigures: true,
		status: request.kernel.words === words ? 'failed' : 'passed',
	});
	t.like(await judge({a: printing()}), {score: 'no verdict', needsReader: true});
	t.like(await judge({a: printing('not-entered')}), {score: 'no verdict (at least 8 of 100)', needsReader: true});
	t.like(await judge({a: on('T3'), b: printing('endless')}), {score: '25 of 100', needsReader: false, notes: []});
});

test('a test that needs a priority above 0 gets a class that takes it', async t => {
	const needing = request => (request.anyPriority ? on('T4')(request) : {status: 'failed', wasPriorityRefused: true});
	t.is((await judge({a: needing})).score, '25 of 100');
});

test('a test that says FAIL only inside a line is left to a reader, and not scored as blind', async t => {
	const {score, notes} = await judge({t1: ({kernel}) => ({mentionsFailure: kernel.demand === 'T1'})});
	t.is(score, 'no verdict');
	t.regex(notes.join(), /not at the start of a line/);
});
