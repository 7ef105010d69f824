import test from 'ava';
import {compareWithIdle} from '../../suite/judges/idle-comparison.js';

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
