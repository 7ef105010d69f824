import {sum} from 'simple-statistics';
import {flag, number, numbers, rows, text} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertEach, assertWithin} from '../judges/assertions.js';

const cycle = {tasks: number, before: number, left: number, ran: number, returned: number, ranAgain: number};
const spread = {before: numbers, after: numbers, elapsed: number};

const cases: Array<Omit<GuestCase, 'rule'>> = [
	{
		title: 'a woken and a forked task go to the idle CPU',
		async run(t, context) {
			const {wakes, forks} = await context.observe(
				'placement',
				{},
				{
					wakes: rows({idle: number, chosen: number}),
					forks: rows({idle: number, parent: number, child: number}),
				},
			);
			assertEach(t, wakes, 'should wake on the idle CPU', ({idle, chosen}) => chosen === idle);
			// The parent is free to move too, from CPU 0.
			assertEach(
				t,
				forks,
				'should take the CPU that its parent leaves',
				({idle, parent, child}) => child === (parent === 0 ? idle : 0),
			);
		},
	},
	{
		title: 'no CPU idles for more than a few ticks while a task that may run there waits',
		async run(t, context) {
			const {waits} = await context.observe(
				'migration-delay',
				{},
				{waits: rows({cpu: number, wasBusy: flag, arrived: flag, delay: number})},
			);
			const longest = context.ticks(Math.max(...waits.map(({delay}) => delay)));
			context.note(`the longest of ${waits.length} delays was ${longest.toFixed(1)} ticks`);
			assertEach(
				t,
				waits,
				'should arrive within 3 ticks',
				({arrived, delay}) => arrived && context.ticks(delay) <= 3,
			);
		},
	},
	...[12, 120].map((tasks): Omit<GuestCase, 'rule'> => ({
		title: `${tasks} loops on one of four CPUs even out within two seconds`,
		async run(t, context) {
			const {before, after, elapsed} = await context.observe('load-balance', {tasks}, spread);
			context.note(`queue lengths ${after.join(', ')}`);
			t.deepEqual(before, [0, tasks, 0, 0]);
			t.is(sum(after), tasks);
			assertWithin(
				t,
				'the gap between the longest queue and the shortest',
				Math.max(...after) - Math.min(...after),
				0,
				1,
			);
			assertWithin(t, 'the time by which the queues were counted, in seconds', elapsed / 1e9, 0, 2);
		},
	})),
	...['other', 'fifo'].map((hog): Omit<GuestCase, 'rule'> => ({
		title: `tasks behind a busy SCHED_${hog.toUpperCase()} task move away`,
		async run(t, context) {
			const {after} = await context.observe('load-balance', {tasks: 12, hog}, spread);
			t.is(after[1], 0, `queue lengths are ${after.join(', ')}, with the busy task on CPU 1`);
		},
	})),
	{
		title: 'four SCHED_OTHER hogs keep 98% of their throughput beside 120 loops',
		async run(t, context) {
			const shape = {elapsed: number, steady: number, work: number, used: number};
			const alone = await context.observe('throughput', {loops: 0}, shape);
			const beside = await context.observe('throughput', {loops: 120}, shape);
			const work = beside.work / beside.steady / (alone.work / alone.steady);
			const time = beside.used / beside.elapsed / (alone.used / alone.elapsed);
			const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
			context.note(`they keep ${percent(work)} of their work and ${percent(time)} of their CPU time`);
			assertWithin(t, 'the share of work that they keep', work, 0.98, Infinity);
			assertWithin(t, 'the share of CPU time that they keep', time, 0.98, Infinity);
		},
	},
	{
		title: 'affinity moves a running, a waiting and a sleeping task',
		async run(t, context) {
			const {moves} = await context.observe(
				'affinity',
				{},
				{moves: rows({state: text, from: number, ran: flag, to: number})},
			);
			t.deepEqual(
				moves,
				['running', 'waiting', 'sleeping'].map(state => ({state, from: 1, ran: true, to: 2})),
			);
		},
	},
	{
		title: 'CPUs go offline and online with tasks queued and pinned there',
		needs: [needs.hotplug],
		async run(t, context) {
			const {cycles} = await context.observe('hotplug', {}, {cycles: rows(cycle)});
			t.is(cycles.length, 3);
			assertEach(
				t,
				cycles,
				'all should leave the CPU and go on',
				({tasks, before, left, ran}) => before >= 3 && left === 0 && ran === tasks,
			);
			assertEach(
				t,
				cycles,
				'some should return, and all go on',
				({tasks, returned, ranAgain}) => returned > 0 && ranAgain === tasks,
			);
		},
	},
];

export const cpuCases: GuestCase[] = cases.map(entry => ({rule: 'D6', machine: 'four', ...entry}));
