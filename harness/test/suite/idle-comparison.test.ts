import test from 'ava';
import {compareWithIdle, withRunLength} from '../../suite/judges/idle-comparison.js';

/**
 * `runs` lists each policy's figures for the first seeds. Other seeds have a throughput of 100, and waits of a second.
 */
const faultsOf = async runs => {
	const observe = async (_program, {policy, seed}) => {
		const {rounds = 100, wait = 1, dying = 1} = runs[policy]?.[seed] ?? {};
		return {jobs: [{rounds, elapsed: 1}], wait: wait * 1e9, dying: dying * 1e9};
	};

	return (await compareWithIdle({settings: {seed: 0}, observe}, {background: {}})).faults;
};

test('98% of the throughput, and twice the wait plus half a second, meet the rule', async t => {
	t.deepEqual(await faultsOf({aufair: [{rounds: 98, wait: 2.5, dying: 2.5}]}), []);
});

test("one seed beyond the limits breaks the rule, unless one of SCHED_IDLE's is as bad", async t => {
	const aufair = [{rounds: 97}, {wait: 2.6}, {dying: 2.6}];
	t.is((await faultsOf({aufair})).length, 3);
	t.deepEqual(await faultsOf({aufair, idle: [{}, {rounds: 98}, {}, {}, {}, {dying: 2}]}), [
		'the client waits 2.60 s, against 1.00 s',
	]);
});

test('on 2.6.34, a tick for each background task is at most 1% of a run, and no run gets shorter', t => {
	const secondsFor = (background, release, tick = 1e6) => withRunLength({background}, {release, tick}).seconds;
	t.is(secondsFor({'endless-calls': 200, writes: 1}, '2.6.34'), 21);
	t.is(secondsFor({loops: 30}, '2.6.34', 4e6), 12);
	t.is(secondsFor({loops: 30}, '2.6.34'), undefined);
	t.is(secondsFor({'endless-calls': 200, writes: 1}, '6.12.48'), undefined);
});
