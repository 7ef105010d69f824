/** Checks D11: no task outside the class would be better off if the AUFAIR tasks were SCHED_IDLE instead. */
import {sum} from 'simple-statistics';
import type {TestContext} from '../../test-case/context.js';
import type {Facts} from '../../guest/commands/facts.js';
import {number, rows} from '../../guest/commands/observations.js';
import {argumentsOf, type Workload} from '../../model/workloads.js';

/** The longest allowed wait beside AUFAIR tasks, given the wait beside the same tasks as SCHED_IDLE, in seconds. */
export const maxWait = (control: number): number => 2 * control + 0.5;

const minThroughput = 0.98;

/**
 * The worst results of several seeds are compared. Some workloads have a long wait in one run of ten, under either
 * policy, so SCHED_IDLE gets enough seeds to show one too.
 */
const seeds = {aufair: 3, idle: 20};

/** The default of workload.c. */
const defaultSeconds = 4;

/**
 * In either policy, 2.6.34's fair class gives all tasks of a crowd their tick in one pass, during which the job waits.
 * Whether a run includes one pass more or fewer is chance. So there a run lasts until one pass is 1% of it, which is
 * half the loss that the rule allows. The later lines interleave the job with the crowd.
 */
export const withRunLength = (workload: Workload, {release, tick}: Facts): Workload => {
	const pass = sum(Object.values(workload.background)) * tick;
	const seconds = Math.ceil((100 * pass) / 1e9);
	return release.startsWith('2.') && seconds > defaultSeconds ? {...workload, seconds} : workload;
};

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
