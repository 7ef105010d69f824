import {createRequire} from 'node:module';
import path from 'node:path';
import {execa} from 'execa';
import {watchChild} from '../../qemu/processes/subprocess.js';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import type {Settings} from '../test-case/settings.js';
import {notRun} from '../results/abort.js';
import {withRootCauses} from '../results/causes.js';
import type {KernelFault, SuiteEvent} from '../results/events.js';
import type {Verdict} from '../results/results.js';
import {packagePath} from '../host/paths.js';
import {exitStatus} from '../status.js';
import {planOf} from './plan.js';
import {settingsVariable} from './protocol.js';

export type Outcome = {
	/** One verdict for each planned test, in the plan's order. */
	verdicts: Verdict[];
	/** The length of a tick in nanoseconds, if the kernel got far enough to report it. */
	tick: number | undefined;
	/** What ended the run early, and the exit status that goes with it. */
	abort: Abort | undefined;
};

export type Abort = {message: string; status: number; fault?: KernelFault};

/**
 * Runs the guest suite under ava. A test without a result counts as failed. `signal` ends the run early, and its reason
 * must be an `Abort`.
 */
export const runAva = async (
	settings: Settings,
	{scratch, onEvent, signal}: {scratch: string; onEvent: (event: SuiteEvent) => void; signal?: AbortSignal},
): Promise<Outcome> => {
	const cli = path.join(path.dirname(createRequire(import.meta.url).resolve('ava')), 'cli.mjs');
	const ava = execa(
		...withParentDeathSignal([process.execPath, cli, '--config', 'harness/runner/ava.config.js', '--no-color']),
		{
			cwd: packagePath(),
			env: {[settingsVariable]: JSON.stringify(settings), TMPDIR: scratch},
			stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
			buffer: {stdout: true, stderr: true, fd3: false},
			all: true,
			detached: true,
			reject: false,
			cancelSignal: signal,
			killSignal: 'SIGKILL',
		},
	);

	const ended = watchChild('ava', ava.pid, ava).catch((error: Error) => ({failed: true, all: error.message}));
	const outcome: Omit<Outcome, 'verdicts'> = {tick: undefined, abort: undefined};
	const reported = new Map<string, Verdict>();
	for await (const line of ava.iterable({from: 'fd3'})) {
		// A kill can cut the last line short.
		if (signal?.aborted) {
			continue;
		}

		const event = JSON.parse(line) as SuiteEvent;
		onEvent(event);
		if (event.type === 'verdict') {
			reported.set(event.verdict.title, event.verdict);
		} else if (event.type === 'facts') {
			outcome.tick = event.tick;
		} else if (event.type === 'abort') {
			outcome.abort = event;
		}
	}

	const {failed, all} = await ended;
	const verdicts = planOf(settings).map(({title, entry}) => reported.get(title) ?? notRun(title, entry.rule));
	if (signal?.aborted) {
		outcome.abort = signal.reason as Abort;
	}

	if (failed && (verdicts.length > reported.size || verdicts.every(({status}) => status !== 'failed'))) {
		outcome.abort ??= {
			message: `ava ended unexpectedly:\n${all.slice(-3000)}`,
			status: exitStatus.failedBuildOrBoot,
		};
	}

	return {...outcome, verdicts: withRootCauses(verdicts)};
};
