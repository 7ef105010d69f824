import fs from 'node:fs';
import path from 'node:path';
import {answer} from '../../kernel-patch/templates/class.js';
import {SyntaxFault} from '../check/compile.js';
import {checkSolution, type CheckResult} from '../check/index.js';
import {readSolution} from '../check/solution.js';
import {BuildError, InputError} from '../errors.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {findingsOfCheck, type CheckFindings} from './findings.js';
import type {Changes} from './submissions/index.js';

type Settings = {scratch: string; sandbox: Sandbox; signal: AbortSignal};

/** Runs `aufair check` on a submission, in the sandbox. It finds nothing if it cannot read the solution. */
export const checkFunctions = async (
	changes: Changes,
	{scratch, sandbox, signal}: Settings,
): Promise<CheckFindings> => {
	fs.mkdirSync(scratch, {recursive: true});
	for (const [name, text] of changes) {
		if (/^kernel\/sched\/.*\.[ch]$|aufair[^/]*\.[ch]$/.test(name)) {
			fs.mkdirSync(path.dirname(path.join(scratch, name)), {recursive: true});
			fs.writeFileSync(path.join(scratch, name), text, 'latin1');
		}
	}

	const result = await checkIfReadable({scratch, sandbox, signal});
	// Broken tools would look the same, and would take the credit for right functions away.
	if (result?.status === 'not checked' && result.reason.startsWith('It does not compile')) {
		const file = path.join(scratch, 'answer', 'aufair.c');
		fs.mkdirSync(path.dirname(file), {recursive: true});
		fs.writeFileSync(file, answer);
		if ((await checkSolution(await readSolution(file), sandbox, signal)).status !== 'passed') {
			throw new BuildError('aufair check does not work on this host: it does not accept its own answer.');
		}
	}

	if (result === undefined || result.status === 'not checked') {
		return {};
	}

	const found = JSON.stringify(findingsOfCheck(result));
	return JSON.parse(found.replaceAll(JSON.stringify(`${scratch}/`).slice(1, -1), '')) as CheckFindings;
};

const checkIfReadable = async ({scratch, sandbox, signal}: Settings): Promise<CheckResult | undefined> => {
	try {
		return await checkSolution(await readSolution(scratch), sandbox, signal);
	} catch (error) {
		// It has no class file in the usual place, or a syntax error, which the kernel's build reports.
		if (error instanceof InputError || error instanceof SyntaxFault) {
			return undefined;
		}

		throw error;
	}
};
