import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {judgeFunctions, type Verdicts} from './function-verdicts.js';
import {compileSolution, NotChecked} from './compile.js';
import {bodiesIn, functionNames} from './functions.js';
import type {Solution} from './solution.js';
import {unconfined, type Confinement} from './tools.js';

/** `reason` says why the check has no verdict. */
export type CheckResult = ({status: 'passed' | 'failed'} & Verdicts) | {status: 'not checked'; reason: string};

/** Judges the starter's eight functions on the host. This compiles and runs the solution's code. */
export const checkSolution = async (solution: Solution, confine: Confinement = unconfined): Promise<CheckResult> => {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aufair-check-'));
	const clear = (): void => fs.rmSync(folder, {recursive: true, force: true});
	process.once('exit', clear);
	try {
		requireStarterLayout(solution);
		const verdicts = await judgeFunctions(solution, await compileSolution(solution, folder, confine));
		return {status: verdicts.functions.every(({status}) => status === 'right') ? 'passed' : 'failed', ...verdicts};
	} catch (error) {
		if (error instanceof NotChecked) {
			return {status: 'not checked', reason: error.message};
		}

		throw error;
	} finally {
		process.off('exit', clear);
		clear();
	}
};

const requireStarterLayout = ({classFile: {text}}: Solution): void => {
	const bodies = bodiesIn(text);
	const missing = functionNames.filter(name => !bodies.has(name)).map(name => `${name}()`);
	if (missing.length > 0) {
		throw new NotChecked(`It has its own layout, without the starter's ${missing.join(', ')}.`);
	}
};
