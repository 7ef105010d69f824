import type {ExecutionContext, TryResult} from 'ava';
import {isKernelFailure} from '../../qemu/diagnosis.js';
import {MachineError} from '../../qemu/errors.js';
import type {GuestCase} from '../test-case/definition.js';
import {TestContext, type InOtherGuest} from '../test-case/context.js';
import type {Settings} from '../test-case/settings.js';
import type {Facts} from '../guest/commands/facts.js';
import type {Guest} from '../guest/commands/guest.js';
import type {Verdict} from '../results/results.js';
import {describeFailure, isHostError, WrongMachine} from './failures.js';
import {exerciseHangLimits, otherHangLimits, withHangDetection} from './hang-detector.js';
import {type CrashBudget} from './crash-budget.js';
import {causeOfCrash} from './crash-causes.js';
import type {PlannedTest} from './plan.js';
import type {GuestPool} from './guest-pool.js';

export type SuiteRun = {pool: GuestPool; crashBudget: CrashBudget; facts: Facts; settings: Settings};

/** Runs one test on a guest from the pool. A crash or a hang fails that test. Any other error rejects. */
export const runTest = async (
	t: ExecutionContext,
	{title, entry, seed}: PlannedTest,
	{pool, crashBudget, facts, settings}: SuiteRun,
): Promise<Verdict> => {
	const machine = entry.machine ?? 'one';
	const base = {title, rule: entry.rule, seconds: 0, notes: []};
	let verdict: Verdict = {...base, status: 'failed'};
	let trying: Promise<TryResult> | undefined;
	const hangLimits = hangLimitsFor(entry, settings, facts);
	const used = {seconds: 0};
	const contextIn = (guest: Guest): TestContext =>
		new TestContext(guest, machine, facts, {...settings, seed}, inOtherGuest);
	const inOtherGuest: InOtherGuest = async work =>
		pool.withGuest(machine, seed, async guest => withHangDetection(guest, hangLimits, work(contextIn(guest))));
	const runIn = async (guest: Guest): Promise<boolean> => {
		const begun = performance.now();
		const context = contextIn(guest);
		let died: Error | undefined;
		trying = t.try(async inner =>
			entry.run(inner, context).catch((error: unknown) => {
				died = error instanceof MachineError || isHostError(error) ? error : undefined;
				throw error;
			}),
		);
		const result = await withHangDetection(guest, hangLimits, trying, used).finally(() => {
			verdict = {...verdict, seconds: (performance.now() - begun) / 1000};
		});
		if (died) {
			throw died;
		}

		const outcome = result.passed ? {status: 'passed' as const} : context.failure(describeFailure(result));
		verdict = {...verdict, ...context.evidence, ...outcome};
		return result.passed;
	};

	const crash = await pool.withGuest(machine, seed, runIn, passed => passed).then(() => undefined, asCrash);
	// The guest of a test that hung has been stopped by this point, so this wait always ends.
	(await trying)?.discard();
	// Waiting for a task that never gets the CPU takes as long as a hang does.
	if (crash !== undefined || /^(lost|starved)-/.test(verdict.cause?.id ?? '')) {
		crashBudget.add(entry.rule, used.seconds / hangLimits.total);
	}

	if (crash === undefined) {
		return verdict;
	}

	return {
		...base,
		seconds: verdict.seconds,
		status: 'failed',
		message: crash.message,
		cause: causeOfCrash(crash.diagnosis, entry.rule),
		...(isKernelFailure(crash.diagnosis) ? {} : {inconclusive: true}),
	};
};

const asCrash = (error: unknown): MachineError => {
	if (!(error instanceof MachineError) || error instanceof WrongMachine) {
		throw error;
	}

	return error;
};

const hangLimitsFor = (
	{exercise, machine}: GuestCase,
	{stress, parameters}: Settings,
	{lockdep, tick}: Facts,
): typeof otherHangLimits => {
	const usual = exercise ? exerciseHangLimits : otherHangLimits;
	const extra = machine === 'parallel' ? stress : 0;
	// The guest programs scale their waits with the slice, so the limits must scale too.
	const scale = Math.max(1, parameters.slice / 100);
	const tickScale = Math.max(1, tick / 1e6);
	return {
		...usual,
		idle: scale * usual.idle + extra,
		total: scale * tickScale * usual.total + extra,
		guestClock: scale * tickScale * usual.guestClock,
		slowness: lockdep ? 8 : 1,
	};
};
