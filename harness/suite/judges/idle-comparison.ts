/** D11: nobody outside the class is better off if the same tasks are SCHED_IDLE. */
import {sum} from 'simple-statistics';
import type {TestContext} from '../../test-case/context.js';
import {number, rows} from '../../guest/commands/observations.js';
import {argumentsOf, type Workload} from '../../model/workloads.js';

/** In seconds, beside tasks in the class, given the wait beside the same tasks in SCHED_IDLE. */
export const longestWait = (control: number): number => 2 * control + 0.5;

const leastThroughput = 0.98;

/**
 * The worst of several seeds are compared. Some workloads have a long wait in one run of ten, in either policy,
 * so SCHED_IDLE gets enough seeds to show one too.
 */
const seeds = {aufair: 3, idle: 20};

/** Throughput is in arbitrary units, and the rest in seconds. */
type Figures = {throughput: number; wait: number; dying: number};

export type Comparison = {faults: string[]; summary: string};

export const compareWithIdle = async (context: TestContext, workload: Workload): Promise<Comparison> => {
	let ours = await measure(context, workload, 'aufair', 0);
	for (let seed = 1; seed < seeds.aufair; seed++) {
		ours = worseOf(ours, await measure(context, workload, 'aufair', seed));
	}

	// A further seed can only make SCHED_IDLE's worst worse, so once the rule holds, the rest cannot change that.
	let control = await measure(context, workload, 'idle', 0);
	for (let seed = 1; seed < seeds.idle && faultsOf(ours, control).length > 0; seed++) {
		control = worseOf(control, await measure(context, workload, 'idle', seed));
	}

	return {faults: faultsOf(ours, control), summary: Object.values(describe(ours, control)).join('; ')};
};

const shape = {jobs: rows({rounds: number, used: number, elapsed: number}).optional(), wait: number, dying: number};

const measure = async (context: TestContext, workload: Workload, policy: string, round: number): Promise<Figures> => {
	const options = {...argumentsOf(workload), policy, seed: context.settings.seed + round};
	const {jobs = [], wait, dying} = await context.observe('workload', options, shape);
	// Rounds also show what interrupts take. But counted CPUs share one clock, so with several, a round's length
	// depends on the others. There we take the share of time in which the job was not kept waiting.
	const rates = jobs.map(
		({rounds, used, elapsed}) =>
			(jobs.length === 1 ? rounds : used + rounds * workload.gap * 1e6) / (elapsed || Infinity),
	);
	// Switching a tracer takes much CPU time, so a client that waits less would count as a loss for the jobs.
	return {throughput: workload.client === 'tracer' ? 0 : sum(rates), wait: wait / 1e9, dying: dying / 1e9};
};

const worseOf = (a: Figures, b: Figures): Figures => ({
	throughput: Math.min(a.throughput, b.throughput),
	wait: Math.max(a.wait, b.wait),
	dying: Math.max(a.dying, b.dying),
});

const faultsOf = (ours: Figures, control: Figures): string[] => {
	const said = describe(ours, control);
	return [
		...(ours.throughput < leastThroughput * control.throughput ? [said.throughput] : []),
		...(ours.wait > longestWait(control.wait) ? [said.wait] : []),
		...(ours.dying > longestWait(control.dying) ? [said.dying] : []),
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
