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

test('90% of the throughput, and twice the wait plus a second, meet the rule', async t => {
	t.deepEqual(await faultsOf({aufair: [{rounds: 90, wait: 3, dying: 3}]}), []);
});

test('one run beyond the limits breaks the rule, unless one of as many in SCHED_IDLE is as bad', async t => {
	const aufair = [{rounds: 89}, {wait: 3.1}, {dying: 3.1}];
	t.is((await faultsOf({aufair})).length, 3);
	t.deepEqual(await faultsOf({aufair, idle: [{}, {rounds: 98}, {dying: 2}, {wait: 2}]}), [
		'the client waits 3.10 s, against 1.00 s',
	]);
});
