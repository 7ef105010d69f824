import {withProgramFolder} from '../host/folders.js';
import {proveSanitizers} from '../host/probes.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {judgeFunctions, type Verdicts} from './function-verdicts.js';
import {compileSolution, NotChecked, SyntaxFault} from './compile.js';
import {bodiesIn, functionNames} from './functions.js';
import type {Solution} from './solution.js';

/** `reason` says why the check has no verdict. */
export type CheckResult = ({status: 'passed' | 'failed'} & Verdicts) | {status: 'not checked'; reason: string};

/** Judges the starter's eight functions on the host. This compiles and runs the solution's code, in the sandbox. */
export const checkSolution = async (
	solution: Solution,
	sandbox: Sandbox,
	signal?: AbortSignal,
): Promise<CheckResult> => {
	const bodies = bodiesIn(solution.classFile.text);
	const missing = functionNames.filter(name => !bodies.has(name)).map(name => `${name}()`);
	if (missing.length > 0) {
		return {status: 'not checked', reason: `It has its own layout, without the starter's ${missing.join(', ')}.`};
	}

	try {
		const verdicts = await withProgramFolder(async folder =>
			judgeFunctions(solution, await compileSolution(solution, {sandbox, folder, signal})),
		);
		return {status: verdicts.functions.every(({status}) => status === 'right') ? 'passed' : 'failed', ...verdicts};
	} catch (error) {
		// A host that cannot compile or run any solution fails in the same ways.
		if (!(error instanceof SyntaxFault) && !signal?.aborted) {
			await proveSanitizers(sandbox);
		}

		if (error instanceof NotChecked) {
			return {status: 'not checked', reason: error.message};
		}

		throw error;
	}
};
