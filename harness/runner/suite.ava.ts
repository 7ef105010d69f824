/** The guest suite as ava runs it. `aufair test` starts ava on this file, and listens to what it sends. */
import os from 'node:os';
import test, {type ExecutionContext} from 'ava';
import pLimit from 'p-limit';
import {GuestDied} from '../../qemu/errors.js';
import {skipReason} from '../test-case/definition.js';
import {messageOf} from '../errors.js';
import {readFacts, type Facts} from '../guest/commands/facts.js';
import {notRun} from '../results/abort.js';
import type {Verdict} from '../results/results.js';
import {exitStatus, exitStatusOf} from '../status.js';
import {runTest} from './run-test.js';
import {commandForOne} from './repeat-command.js';
import {kernelFaultIn, NoClass} from './failures.js';
import {exerciseHangLimits, Hung, withHangDetection} from './hang-detector.js';
import {CrashBudget} from './crash-budget.js';
import {planOf, type PlannedTest} from './plan.js';
import {GuestPool} from './guest-pool.js';
import {readSettings, send} from './protocol.js';

const settings = readSettings();
const plan = planOf(settings);
const pool = new GuestPool(settings, text => send({type: 'note', text}));
const crashBudget = new CrashBudget();
const concurrency = Math.min(settings.concurrency ?? os.availableParallelism(), 4, plan.length);
const limitConcurrency = pLimit(concurrency);
let aborted = false;

/**
 * Ends the whole run for an error that belongs to no single test, such as a kernel that does not boot or lacks AUFAIR.
 */
const abort = async (error: unknown): Promise<undefined> => {
	if (!aborted) {
		aborted = true;
		const isKernelsFault = error instanceof GuestDied || error instanceof Hung || error instanceof NoClass;
		send({
			type: 'abort',
			message: messageOf(error),
			status: isKernelsFault ? exitStatus.failedTest : exitStatusOf(error),
			fault: kernelFaultIn(error),
		});
		await pool.close().catch(() => undefined);
	}
};

const probeKernel = async (): Promise<Facts> => {
	const facts = await pool.withGuest('one', settings.seed, async guest =>
		withHangDetection(guest, exerciseHangLimits, readFacts(guest, settings.parameters)),
	);
	if (facts.policyError !== 0) {
		throw new NoClass(settings, facts);
	}

	send({type: 'facts', release: facts.release, tick: facts.tick});
	if (facts.lockdep) {
		await pool.speedUp();
	}

	return facts;
};

const verdictOn = async (t: ExecutionContext, planned: PlannedTest, facts: Facts): Promise<Verdict | undefined> => {
	const {title, entry} = planned;
	const stopReason = crashBudget.reasonToStop(entry.rule);
	if (stopReason !== undefined) {
		return notRun(title, entry.rule, stopReason);
	}

	send({type: 'start', title});
	return runTest(t, planned, {pool, crashBudget, facts, settings}).catch(abort);
};

const runCase = async (t: ExecutionContext, planned: PlannedTest, facts: Facts | undefined): Promise<void> => {
	const verdict = facts === undefined || aborted ? undefined : await verdictOn(t, planned, facts);
	// A failure after an abort is not reported, because the abort has stopped that test's guest.
	if (verdict !== undefined && (verdict.status === 'passed' || !aborted)) {
		const hasFailed = verdict.status === 'failed' && !verdict.notRun;
		const howToRepeat = {command: commandForOne(settings, planned), ssh: settings.ssh || undefined};
		send({type: 'verdict', verdict: hasFailed ? {...verdict, ...howToRepeat} : verdict});
	}

	t.is(verdict?.status, 'passed');
};

const facts = await probeKernel().catch(abort);
for (const planned of plan) {
	const {title, entry} = planned;
	const reason = facts && skipReason(entry, facts);
	if (reason === undefined) {
		test(title, async t => limitConcurrency(async () => runCase(t, planned, facts)));
	} else {
		send({
			type: 'verdict',
			verdict: {title, rule: entry.rule, status: 'skipped', message: reason, seconds: 0, notes: []},
		});
		test.skip(`${title} (${reason})`, t => t.fail());
	}
}

test.after.always(async () => pool.close().catch(abort));
