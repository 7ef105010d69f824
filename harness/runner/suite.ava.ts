/** The guest suite as ava runs it. `aufair test` starts ava on this file, and listens to what it sends. */
import os from 'node:os';
import test, {type ExecutionContext, type TryResult} from 'ava';
import pLimit from 'p-limit';
import {GuestDied} from '../../qemu/errors.js';
import {exitStatus, exitStatusOf} from '../status.js';
import {messageOf} from '../errors.js';
import {readFacts, type Facts} from '../guest/facts.js';
import {planOf} from './plan.js';
import {readSettings, send} from './protocol.js';
import {skipReason, type GuestCase} from '../case/case.js';
import {describeFailure, NoClass} from './failures.js';
import {GuestPool} from './pool.js';
import {Scene} from '../case/scene.js';

const settings = readSettings();
const plan = planOf(settings);
const pool = new GuestPool(settings);
const lanes = Math.min(os.availableParallelism(), 4, plan.length);
const inLane = pLimit(lanes);
let aborted = false;

/** A guest that dies or does not boot ends the whole run. */
const abort = async (error: unknown): Promise<void> => {
	if (!aborted) {
		aborted = true;
		send({
			type: 'abort',
			message: messageOf(error),
			status:
				error instanceof GuestDied || error instanceof NoClass ? exitStatus.failedTest : exitStatusOf(error),
		});
		await pool.close().catch(() => undefined);
	}
};

const probe = async (): Promise<Facts | undefined> => {
	let facts: Facts | undefined;
	pool.warm('one', Math.max(1, Math.min(lanes, plan.filter(({entry}) => (entry.machine ?? 'one') === 'one').length)));
	await pool
		.lend('one', async guest => {
			facts = await readFacts(guest, settings.parameters);
			if (facts.policyError !== 0) {
				throw new NoClass(settings, facts);
			}

			send({type: 'facts', release: facts.release, tick: facts.tick});
			return true;
		})
		.then(async () => facts?.lockdep && pool.speedUp())
		.catch(abort);
	return aborted ? undefined : facts;
};

const runCase = async (t: ExecutionContext, title: string, entry: GuestCase, facts: Facts): Promise<void> => {
	const machine = entry.machine ?? 'one';
	let attempt: TryResult | undefined;
	await pool
		.lend(machine, async guest => {
			send({type: 'start', title});
			const begun = performance.now();
			const scene = new Scene(guest, machine, facts, settings);
			attempt = await t.try(async inner => entry.run(inner, scene));
			// Unless it failed only because another test's guest died, and this one was stopped.
			if (attempt.passed || !aborted) {
				const verdict = {
					title,
					rule: entry.rule,
					seconds: (performance.now() - begun) / 1000,
					...scene.evidence,
				};
				send({
					type: 'verdict',
					verdict: attempt.passed
						? {...verdict, status: 'passed'}
						: {...verdict, status: 'failed', message: describeFailure(attempt)},
				});
			}

			return attempt.passed;
		})
		.catch(abort);
	// This throws if the test has failed.
	(attempt?.commit ?? t.fail)();
};

const facts = await probe();
for (const {title, entry} of plan) {
	const reason = facts && skipReason(entry, facts);
	if (reason === undefined) {
		test(title, async t =>
			inLane(async () => (facts === undefined || aborted ? t.fail('not run') : runCase(t, title, entry, facts))),
		);
	} else {
		send({
			type: 'verdict',
			verdict: {title, rule: entry.rule, status: 'skipped', message: reason, seconds: 0, notes: []},
		});
		test.skip(`${title} (${reason})`, t => t.fail());
	}
}

test.after.always(async () => pool.close().catch(abort));
