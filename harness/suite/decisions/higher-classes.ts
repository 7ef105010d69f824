import {number, type ProgramArguments} from '../../guest/commands/observations.js';
import {needs, type GuestCase, type Precondition} from '../../test-case/definition.js';
import {assertWithin} from '../judges/assertions.js';

type Workload = {
	title: string;
	/** The options of userspace-tests/decisions/higher-classes.c. */
	options: ProgramArguments;
	/** The options that add the AUFAIR tasks. The default is two loops on each CPU. */
	beside?: ProgramArguments;
	/**
	 * How the workload's delays are checked. The fair class sometimes puts two tasks on one CPU by itself, for instance
	 * when a kernel thread is on the other. So where it places the tasks, a single delay says nothing, and the share of
	 * late jobs is checked. With more tasks than CPUs, the tasks delay each other all the time, and delays are not
	 * checked.
	 */
	delays: 'worst' | 'share' | 'none';
	needs?: Precondition[];
};

const workAndSleep = {tasks: 3, work: 3000, rest: 2000};

const wakeTogether = {tasks: 3, together: 1, work: 4000, rest: 4000};

const workloads: Workload[] = [
	{title: '3 pinned SCHED_OTHER tasks', options: {...workAndSleep, pinned: 1}, delays: 'worst'},
	{title: '3 SCHED_OTHER tasks', options: workAndSleep, beside: {sleepers: 6}, delays: 'share'},
	{title: '5 SCHED_OTHER tasks on 3 CPUs', options: {...workAndSleep, tasks: 5, seconds: 6}, delays: 'none'},
	// A kernel thread can push two of these onto one CPU for 0.1 s, which must be a small part of the run.
	{title: '3 SCHED_OTHER tasks that wake together', options: {...wakeTogether, seconds: 8}, delays: 'share'},
	{title: '3 SCHED_FIFO tasks', options: {policy: 'fifo', tasks: 3, work: 2000, rest: 3000}, delays: 'worst'},
	{
		title: 'long SCHED_FIFO bursts that each wake a SCHED_OTHER task',
		options: {
			policy: 'fifo',
			tasks: 2,
			cpus: 2,
			together: 1,
			work: 280_000,
			rest: 420_000,
			seconds: 10,
			helpers: 'other',
			'helpers-work': 20_000,
		},
		delays: 'worst',
	},
	{
		title: '3 SCHED_DEADLINE tasks',
		options: {policy: 'deadline', tasks: 3, work: 500, rest: 10_000},
		delays: 'worst',
		needs: [needs.setattr],
	},
];

/** A test that runs the same workload alone and beside AUFAIR tasks, and compares the two. */
const comparisonCase = ({title, options, beside = {loops: 6}, delays, needs: wanted}: Workload): GuestCase => ({
	rule: 'D10',
	title:
		`${title} lose ${delays === 'none' ? 'no throughput' : 'neither throughput nor latency'}` +
		` to AUFAIR ${Object.keys(beside).join(' and ')}`,
	machine: 'four',
	needs: wanted,
	async run(t, context) {
		const shape = {jobs: number, late: number, worstDelay: number};
		const before = await context.observe('higher-classes', options, shape);
		const after = await context.observe('higher-classes', {...options, ...beside}, shape);
		const [worstBefore, worst] = [context.ticks(before.worstDelay), context.ticks(after.worstDelay)];
		context.note(
			`${before.jobs} jobs alone and ${after.jobs} beside them;` +
				` the worst delay is ${worstBefore.toFixed(2)} and ${worst.toFixed(2)} ticks`,
		);
		assertWithin(t, 'the share of their jobs that they keep', after.jobs / before.jobs, 0.98, Infinity);
		if (delays === 'worst') {
			assertWithin(t, 'their worst delay, in ticks', worst, 0, worstBefore + 1);
		} else if (delays === 'share') {
			const limit = before.late / before.jobs + 0.01;
			assertWithin(t, 'the share of jobs that are late by over a tick', after.late / after.jobs, 0, limit);
		}
	},
});

export const higherClassCases: GuestCase[] = [
	...workloads.map(workload => comparisonCase(workload)),
	{
		rule: 'D10',
		title: '3 SCHED_OTHER tasks that start on 2 CPUs spread as well as beside SCHED_IDLE loops',
		machine: 'four',
		async run(t, context) {
			const jobsBeside = async (policy: string): Promise<number> => {
				const options = {...wakeTogether, stacked: 1, loops: 6, 'loop-policy': policy};
				return (await context.observe('higher-classes', options, {jobs: number})).jobs;
			};

			const [control, jobs] = [await jobsBeside('idle'), await jobsBeside('aufair')];
			context.note(`${jobs} jobs, and ${control} beside SCHED_IDLE loops`);
			assertWithin(t, 'the share of their jobs that they keep', jobs / control, 0.98, Infinity);
		},
	},
	...(['on loan', 'after a loan'] as const).map((when): GuestCase => ({
		rule: 'D10',
		title: `a task that root takes out of the class ${when} gets no more than its share`,
		needs: [needs.rescue],
		async run(t, context) {
			const options = {endless: Number(when === 'on loan')};
			const {used, elapsed} = await context.observe('after-loan', options, {used: number, elapsed: number});
			const share = (100 * used) / elapsed;
			context.note(`it gets ${share.toFixed(1)}% of the CPU beside a hog`);
			// Half is fair, and one slice more in each round adds a few percent.
			assertWithin(t, 'its share of the CPU, in percent', share, 0, 60);
		},
	})),
];
