import {constants} from 'node:os';
import {flag, number, rows, text} from '../../guest/commands/observations.js';
import {needs, type GuestCase} from '../../test-case/definition.js';
import {assertWithin} from '../judges/assertions.js';

const cpuTimeCase = (title: string, cgroup: boolean): GuestCase => ({
	rule: 'Accounting',
	title,
	needs: cgroup ? [needs.cgroup('cpuacct')] : [],
	async run(t, context) {
		const seen = await context.observe(
			'accounting',
			{cgroup: Number(cgroup)},
			{measured: number, readings: rows({source: text, used: number})},
		);
		t.is(seen.readings.length, cgroup ? 5 : 4);
		for (const {source, used} of seen.readings) {
			// Over one second, /proc/PID/stat can round away a hundredth of a second in each of its two fields.
			assertWithin(t, `${source}, as a share of what the task measured`, used / seen.measured, 0.975, 1.025);
		}
	},
});

export const accountingCases: GuestCase[] = [
	cpuTimeCase('getrusage(), the CPU-time clocks and /proc/PID/stat agree with the wall clock', false),
	cpuTimeCase('cgroup accounting agrees with the wall clock', true),
	{
		rule: 'Accounting',
		title: 'RLIMIT_CPU sends SIGXCPU and then SIGKILL',
		async run(t, context) {
			const {warnedAt, ...end} = await context.observe(
				'rlimit',
				{},
				{warnedAt: number, earlyEnd: flag, signal: number},
			);
			assertWithin(t, 'the CPU time at SIGXCPU, in seconds', warnedAt / 1e9, 0.98, 1.03);
			t.deepEqual(end, {earlyEnd: false, signal: constants.signals.SIGKILL});
		},
	},
];
