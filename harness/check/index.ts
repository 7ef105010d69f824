import {withProgramFolder} from '../host/folders.js';
import {proveSanitizers} from '../host/probes.js';
import type {Sandbox} from '../host/sandbox/index.js';
import type {Sequence} from '../results/sequence.js';
import {NotChecked} from './compile-errors.js';
import {compileSolution, ownLayout} from './compile.js';
import {judgeFunctions, type Verdicts} from './function-verdicts.js';
import {functionsMissingFrom} from './functions.js';
import type {Solution} from './solution.js';
import {unsetFieldsIn} from './unset-fields.js';

/** `warnings` cost nothing by themselves. There are `sequences` only if they were asked for. */
export type Checked = {status: 'passed' | 'failed'; warnings: string[]; sequences?: Sequence[]} & Verdicts;

/** `reason` says why the check has no verdict. `hasFunctions` is false for a class with a layout of its own. */
export type CheckResult = Checked | {status: 'not checked'; reason: string; hasFunctions: boolean};

/**
 * Judges the starter's eight functions on the host. This compiles and runs the solution's code, in the sandbox. It
 * rejects with a `CompileError` if no kernel could compile that.
 */
export const checkSolution = async (
	solution: Solution,
	sandbox: Sandbox,
	signal?: AbortSignal,
	{withSequences = false} = {},
): Promise<CheckResult> => {
	const missing = functionsMissingFrom(solution.classFile.text);
	if (missing.length > 0) {
		return {status: 'not checked', reason: ownLayout(missing).message, hasFunctions: false};
	}

	try {
		return await withProgramFolder(async folder => {
			const program = await compileSolution(solution, {sandbox, folder, signal});
			const verdicts = await judgeFunctions(program);
			const isRight = verdicts.passedAs?.replaced.length === 0;
			const isUnfinished = verdicts.functions.some(({status}) => status === 'unwritten');
			const warnings = [...(isRight || isUnfinished ? [] : unsetFieldsIn(solution)), ...program.warnings];
			const sequences = withSequences
				? await (await import('./sequences/index.js')).recordSequences(program, verdicts)
				: undefined;
			return {status: isRight ? 'passed' : 'failed', warnings, sequences, ...verdicts};
		});
	} catch (error) {
		// A host that cannot compile or run any solution fails in the same ways.
		if (!signal?.aborted) {
			await proveSanitizers(sandbox);
		}

		if (error instanceof NotChecked) {
			return {status: 'not checked', reason: error.message, hasFunctions: true};
		}

		throw error;
	}
};
