import {number, numbers} from '../../guest/observations.js';
import type {GuestCase} from '../../case/case.js';
import {assertWithin} from '../judges/assertions.js';

const samples = 200;

const waker = (rule: string, policy: string, by: string): GuestCase => ({
	rule,
	title: `a SCHED_${policy.toUpperCase()} task woken by a ${by} runs within a tick`,
	async run(t, scene) {
		const {delays, timerResolution} = await scene.observe(
			'wakeups',
			{policy, by, samples},
			{delays: numbers, timerResolution: number},
		);
		t.is(delays.length, samples, 'the task did not get the CPU often enough to take its samples');
		// Without high-resolution timers, the wake-up itself waits for a tick.
		const longest = scene.ticks(Math.max(...delays) - (by === 'timer' ? timerResolution : 0));
		scene.note(`the longest of ${samples} delays was ${longest.toFixed(2)} ticks`);
		assertWithin(t, 'the longest delay, in ticks', longest, -1, 1);
	},
});

const hog = (rule: string, policy: string): GuestCase => ({
	rule,
	title: `a busy SCHED_${policy.toUpperCase()} task keeps the CPU, and AUFAIR tasks go on when it ends`,
	async run(t, scene) {
		const seen = await scene.observe(
			'hog',
			{policy},
			{elapsed: number, hogUsed: number, loopsUsed: number, resumed: number},
		);
		t.is(seen.loopsUsed, 0, 'AUFAIR tasks got CPU time beside it');
		assertWithin(t, 'its share of the CPU', seen.hogUsed / seen.elapsed, 0.98, 1.01);
		t.is(seen.resumed, 3);
	},
});

export const rankCases: GuestCase[] = [
	waker('T4', 'other', 'timer'),
	waker('T4', 'other', 'pipe'),
	hog('T4', 'other'),
	waker('R8', 'fifo', 'pipe'),
	waker('R8', 'batch', 'pipe'),
	hog('R8', 'idle'),
];
