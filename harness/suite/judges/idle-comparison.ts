/** Checks D11: no task outside the class would be better off if the AUFAIR tasks were SCHED_IDLE instead. */
import {sum} from 'simple-statistics';
import type {TestContext} from '../../test-case/context.js';
import {number, rows} from '../../guest/commands/observations.js';
import {argumentsOf, type Workload} from '../../model/workloads.js';

/** The longest allowed wait beside AUFAIR tasks, given the wait beside the same tasks as SCHED_IDLE, in seconds. */
export const maxWait = (control: number): number => 2 * control + 1;

const minThroughput = 0.9;

/** Waits vary widely in either policy, so the worst results of this many runs are compared. */
export const runsPerPolicy = 3;

/** Throughput is in arbitrary units, and the rest in seconds. */
type Figures = {throughput: number; wait: number; dying: number};

export type Comparison = {faults: string[]; summary: string};

export const compareWithIdle = async (context: TestContext, workload: Workload): Promise<Comparison> => {
	const worstAs = async (policy: string): Promise<Figures> => {
		let worst = await measure(context, workload, policy, 0);
		for (let run = 1; run < runsPerPolicy; run++) {
			worst = worseOf(worst, await measure(context, workload, policy, run));
		}

		return worst;
	};

	const [ours, control] = [await worstAs('aufair'), await worstAs('idle')];
	return {faults: faultsOf(ours, control), summary: Object.values(describe(ours, control)).join('; ')};
};

const shape = {jobs: rows({rounds: number, used: number, elapsed: number}).optional(), wait: number, dying: number};

const measure = async (context: TestContext, workload: Workload, policy: string, round: number): Promise<Figures> => {
	const options = {...argumentsOf(workload), policy, seed: context.settings.seed + round};
	const {jobs = [], wait, dying} = await context.observe('workload', options, shape);
	// A job's number of rounds also reflects the time that interrupts take. But with the counted clock all CPUs share
	// one clock, so the length of a round depends on the other CPUs. With several CPUs, the measure is therefore the
	// share of time in which the job was not kept waiting.
	const rates = jobs.map(
		({rounds, used, elapsed}) =>
			(jobs.length === 1 ? rounds : used + rounds * workload.gap * 1e6) / (elapsed || Infinity),
	);
	// Switching a tracer takes much CPU time. A client that waits less would lower the jobs' throughput, so that is not
	// compared.
	return {throughput: workload.client === 'tracer' ? 0 : sum(rates), wait: wait / 1e9, dying: dying / 1e9};
};

const worseOf = (a: Figures, b: Figures): Figures => ({
	throughput: Math.min(a.throughput, b.throughput),
	wait: Math.max(a.wait, b.wait),
	dying: Math.max(a.dying, b.dying),
});

const faultsOf = (ours: Figures, control: Figures): string[] => {
	const texts = describe(ours, control);
	return [
		...(ours.throughput < minThroughput * control.throughput ? [texts.throughput] : []),
		...(ours.wait > maxWait(control.wait) ? [texts.wait] : []),
		...(ours.dying > maxWait(control.dying) ? [texts.dying] : []),
	];
};

const describe = (ours: Figures, control: Figures): Record<keyof Figures, string> => ({
	throughput:
		control.throughput > 0
			? `the jobs keep ${((100 * ours.throughput) / control.throughput).toFixed(1)}% of their throughput`
			: 'throughput is not measured',
	wait: `the client waits ${ours.wait.toFixed(2)} s, against ${control.wait.toFixed(2)} s`,
	dying: `a kill takes ${ours.dying.toFixed(2)} s, against ${control.dying.toFixed(2)} s`,
});
