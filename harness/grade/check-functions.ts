import fs from 'node:fs';
import path from 'node:path';
import {SyntaxFault} from '../check/compile.js';
import {checkSolution, type CheckResult} from '../check/index.js';
import {readSolution} from '../check/solution.js';
import type {Confinement} from '../check/tools.js';
import {BuildError, InputError} from '../errors.js';
import {packagePath} from '../host/paths.js';
import {findingsOfCheck, type CheckFindings} from './findings.js';
import {confinementIn, type Sandbox} from './sandbox.js';
import type {Changes} from './submissions/index.js';

type Settings = {scratch: string; sandbox: Sandbox; signal: AbortSignal};

/** Runs `aufair check` on a submission, in the sandbox. It finds nothing if it cannot read the solution. */
export const checkFunctions = async (
	changes: Changes,
	{scratch, sandbox, signal}: Settings,
): Promise<CheckFindings> => {
	const confine = confinementIn(sandbox, signal);
	fs.mkdirSync(scratch, {recursive: true});
	for (const [name, text] of changes) {
		if (/^kernel\/sched\/.*\.[ch]$|aufair[^/]*\.[ch]$/.test(name)) {
			fs.mkdirSync(path.dirname(path.join(scratch, name)), {recursive: true});
			fs.writeFileSync(path.join(scratch, name), text, 'latin1');
		}
	}

	const result = await checkIfReadable(scratch, confine);
	if (result !== undefined && result.status !== 'not checked') {
		const found = JSON.stringify(findingsOfCheck(result));
		return JSON.parse(found.replaceAll(JSON.stringify(`${scratch}/`).slice(1, -1), '')) as CheckFindings;
	}

	// Broken tools would look the same, and would take the credit for right functions away.
	if (result?.reason.startsWith('It does not compile')) {
		const control = await checkSolution(await readSolution(packagePath('harness/check/c/answer.c')), confine);
		if (control.status !== 'passed') {
			throw new BuildError('aufair check does not work on this host: it does not accept its own answer.');
		}
	}

	return {};
};

const checkIfReadable = async (folder: string, confine: Confinement): Promise<CheckResult | undefined> => {
	try {
		return await checkSolution(await readSolution(folder), confine);
	} catch (error) {
		// It has no class file in the usual place, or a syntax error, which the kernel's build reports.
		if (error instanceof InputError || error instanceof SyntaxFault) {
			return undefined;
		}

		throw error;
	}
};
