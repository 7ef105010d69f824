import fs from 'node:fs';
import path from 'node:path';
import {answer} from '../../kernel-patch/templates/class.js';
import {CompileError} from '../check/compile-errors.js';
import {functionsMissingFrom} from '../check/functions.js';
import {checkSolution, type CheckResult} from '../check/index.js';
import {readSolution, type Solution} from '../check/solution.js';
import {BuildError, InputError} from '../errors.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {findingsOfCheck, type CheckFindings} from './findings.js';
import type {Changes} from './submissions/index.js';

type Settings = {scratch: string; sandbox: Sandbox; signal: AbortSignal};

/** `compileError` is the check's word. Where a kernel is built, its compiler has the last one. */
export type CheckOutcome = {findings: CheckFindings; compileError?: string};

/** Writes the files of a submission's class to `scratch`, and reads them as `aufair check` would. */
export const solutionIn = async (changes: Changes, scratch: string): Promise<Solution> => {
	fs.mkdirSync(scratch, {recursive: true});
	for (const [name, text] of changes) {
		if (/^kernel\/(sched\/.*|[^/]*)\.[ch]$|aufair[^/]*\.[ch]$/.test(name)) {
			fs.mkdirSync(path.dirname(path.join(scratch, name)), {recursive: true});
			fs.writeFileSync(path.join(scratch, name), text, 'latin1');
		}
	}

	return readSolution(scratch);
};

/** Runs `aufair check` on a submission, in the sandbox. It finds nothing if it cannot read the solution. */
export const checkFunctions = async (changes: Changes, settings: Settings): Promise<CheckOutcome> => {
	const {scratch, sandbox, signal} = settings;
	const solution = await solutionIn(changes, scratch).catch((error: unknown) => {
		// It has no class file in the usual place.
		if (!(error instanceof InputError)) {
			throw error;
		}
	});
	if (solution === undefined || functionsMissingFrom(solution.classFile.text).length > 0) {
		return {findings: {}};
	}

	const result = await checkSolution(solution, sandbox, signal).catch((error: unknown) => {
		if (error instanceof CompileError) {
			return error;
		}

		throw error;
	});
	const withOwnPaths = <T>(value: T): T =>
		JSON.parse(JSON.stringify(value).replaceAll(JSON.stringify(`${scratch}/`).slice(1, -1), '')) as T;
	if (!(result instanceof CompileError) && result.status !== 'not checked') {
		return {findings: withOwnPaths(findingsOfCheck(result))};
	}

	// Broken tools would look the same, and would take the credit for right functions away.
	if ((await checkAnswer(settings).catch(() => undefined))?.status !== 'passed') {
		signal.throwIfAborted();
		throw new BuildError('aufair check does not work on this host: it does not accept its own answer.');
	}

	return {
		findings: {isUnchecked: true},
		compileError: result instanceof CompileError ? withOwnPaths(result.message) : undefined,
	};
};

const checkAnswer = async ({scratch, sandbox, signal}: Settings): Promise<CheckResult> => {
	const file = path.join(scratch, 'answer', 'aufair.c');
	fs.mkdirSync(path.dirname(file), {recursive: true});
	fs.writeFileSync(file, answer);
	return checkSolution(await readSolution(file), sandbox, signal);
};
