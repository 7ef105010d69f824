import fs from 'node:fs';
import {setTimeout as delay} from 'node:timers/promises';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {CompileError} from '../check/compile-errors.js';
import {checkSolution, type CheckResult} from '../check/index.js';
import {filesOf, readSolution, type Solution} from '../check/solution.js';
import {HostError} from '../errors.js';
import {openSandbox, type Sandbox} from '../host/sandbox/index.js';
import {describeError, exitStatus} from '../status.js';
import {describeCheck} from './print-check.js';

type Options = Partial<Parameters> & {watch?: true; trust?: true; report?: true; out: string};

const statuses = {passed: exitStatus.success, failed: exitStatus.failedTest, 'not checked': exitStatus.notChecked};

export default async function check(options: Options, [given = '']: string[]): Promise<number> {
	const {watch, trust, report, out, ...parameters} = options;
	const reportTo = report && out;
	let solution = await readSolution(given, parameters);
	const sandbox = await openSandbox({trust});
	if (!watch) {
		return checkAndPrint(solution, sandbox, reportTo);
	}

	for (let isFirst = true; ; isFirst = false) {
		const stamps = stampsOf(solution);
		try {
			solution = isFirst ? solution : await readSolution(given, parameters);
			await checkAndPrint(solution, sandbox, reportTo);
		} catch (error) {
			// No edit of the solution would help.
			if (error instanceof HostError) {
				throw error;
			}

			console.error(`aufair: ${describeError(error)}`);
		}

		console.log('\nWaiting for a change. Leave with Ctrl-C.\n');
		await waitForChange(solution, stamps);
		console.clear();
	}
}

const checkAndPrint = async (solution: Solution, sandbox: Sandbox, reportTo: string | undefined): Promise<number> => {
	const withSequences = reportTo !== undefined;
	const writeReport = async (outcome: CheckResult | CompileError): Promise<void> =>
		withSequences ? (await import('./check-report.js')).writeCheckReport(solution, outcome, reportTo) : undefined;

	const result = await checkSolution(solution, sandbox, undefined, {withSequences}).catch(async (error: unknown) => {
		if (error instanceof CompileError) {
			await writeReport(error);
		}

		throw error;
	});
	console.log(describeCheck(solution, result));
	await writeReport(result);
	return statuses[result.status];
};

const stampsOf = (solution: Solution): string =>
	filesOf(solution)
		.map(file => fs.statSync(file, {throwIfNoEntry: false}))
		.map(stats => `${stats?.size} ${stats?.ctimeMs}`)
		.join();

/** An editor saves in several steps, so this waits until the files have changed and then stay the same. */
const waitForChange = async (solution: Solution, before: string): Promise<void> => {
	for (let last = before; ;) {
		await delay(30);
		const now = stampsOf(solution);
		if (now !== before && now === last) {
			return;
		}

		last = now;
	}
};
