import type {ExecutionContext, TryResult} from 'ava';
import {MachineError} from '../../qemu/errors.js';
import type {GuestCase} from '../case/case.js';
import {Scene, type Aside} from '../case/scene.js';
import type {Settings} from '../case/settings.js';
import type {Facts} from '../guest/facts.js';
import type {Guest} from '../guest/guest.js';
import type {Verdict} from '../results/results.js';
import {describeFailure, WrongMachine} from './failures.js';
import {forExercise, forOthers, watched} from './hang.js';
import {causeOfLoss, type Losses} from './losses.js';
import type {Planned} from './plan.js';
import type {GuestPool} from './pool.js';

export type Run = {pool: GuestPool; losses: Losses; facts: Facts; settings: Settings};

/** Runs one test on a guest of the pool. A crash or a hang is that test's failure; any other trouble rejects. */
export const attempt = async (
	t: ExecutionContext,
	{title, entry, seed}: Planned,
	{pool, losses, facts, settings}: Run,
): Promise<Verdict> => {
	const machine = entry.machine ?? 'one';
	const base = {title, rule: entry.rule, seconds: 0, notes: []};
	let verdict: Verdict = {...base, status: 'failed'};
	let trying: Promise<TryResult> | undefined;
	const patience = patienceFor(entry, settings, facts);
	const sceneIn = (guest: Guest): Scene => new Scene(guest, machine, facts, {...settings, seed}, aside);
	const aside: Aside = async work =>
		pool.lend(machine, seed, async guest => watched(guest, patience, work(sceneIn(guest))));
	const runIn = async (guest: Guest): Promise<boolean> => {
		const begun = performance.now();
		const scene = sceneIn(guest);
		let died: Error | undefined;
		trying = t.try(async inner =>
			entry.run(inner, scene).catch((error: unknown) => {
				died = error instanceof MachineError ? error : undefined;
				throw error;
			}),
		);
		const result = await watched(guest, patience, trying).finally(() => {
			verdict = {...verdict, seconds: (performance.now() - begun) / 1000};
		});
		if (died) {
			throw died;
		}

		const outcome = result.passed ? {status: 'passed' as const} : scene.failure(describeFailure(result));
		verdict = {...verdict, ...scene.evidence, ...outcome};
		return result.passed;
	};

	const loss = await pool.lend(machine, seed, runIn, passed => passed).then(() => undefined, asLoss);
	// Its guest is gone by now, so even a test that hung has ended.
	(await trying)?.discard();
	if (loss === undefined) {
		// Waiting for a lost task takes as long as a crash does.
		if (verdict.cause?.id === 'lost-task') {
			losses.add(entry.rule, 'crash');
		}

		return verdict;
	}

	const {kind} = loss.diagnosis;
	losses.add(entry.rule, kind === 'hang' || kind === 'no-progress' ? 'hang' : 'crash');
	return {
		...base,
		seconds: verdict.seconds,
		status: 'failed',
		message: loss.message,
		cause: causeOfLoss(loss.diagnosis, entry.rule),
	};
};

const asLoss = (error: unknown): MachineError => {
	if (!(error instanceof MachineError) || error instanceof WrongMachine) {
		throw error;
	}

	return error;
};

const patienceFor = (
	{exercise, machine}: GuestCase,
	{stress, parameters}: Settings,
	{lockdep, tick}: Facts,
): typeof forOthers => {
	const usual = exercise ? forExercise : forOthers;
	const extra = machine === 'parallel' ? stress : 0;
	// Programs size their waits by the slice.
	const scale = Math.max(1, parameters.slice / 100);
	return {
		...usual,
		idle: scale * usual.idle + extra,
		total: scale * usual.total + extra,
		byItsClock: scale * Math.max(1, tick / 1e6) * usual.byItsClock,
		slowness: lockdep ? 8 : 1,
	};
};
