import path from 'node:path';
import {CompileError} from '../check/compile-errors.js';
import type {FunctionVerdict} from '../check/function-verdicts.js';
import {checkSolution, type CheckResult} from '../check/index.js';
import {readSolution} from '../check/solution.js';
import {InputError} from '../errors.js';
import type {KernelChoice} from '../guest/kernel/choose.js';
import {displayPath} from '../host/paths.js';
import {openSandbox} from '../host/sandbox/index.js';
import {readBuildRecord} from '../kernel-build/build-record.js';
import type {Verdict} from '../results/results.js';
import {describeCheck} from './print-check.js';

const base = {rule: 'Check', seconds: 0, notes: []};

/** Runs `aufair check` on the tree of the kernel under test, if there is one, and prints what it finds. */
export const checkBeforeTest = async ({
	kernel,
	out,
	trust,
}: KernelChoice & {trust?: true}): Promise<CheckResult | undefined> => {
	const tree =
		kernel === undefined
			? (await readBuildRecord(out))?.request.source
			: path.resolve(kernel).replace(/\/(arch\/\w+\/boot\/[^/]+|vmlinux)$/, '');
	if (tree === undefined) {
		return undefined;
	}

	try {
		const solution = await readSolution(`${displayPath(tree)}/`);
		const result = await checkSolution(solution, await openSandbox({trust}));
		console.log(
			result.status === 'not checked'
				? `${solution.classFile.path} is judged only in the guest. ${result.reason.split('\n')[0]}\n`
				: `${describeCheck(solution, result)}\n`,
		);
		return result;
	} catch (error) {
		// There is no such source, or it has an error, which the kernel's build reports.
		if (error instanceof InputError || error instanceof CompileError) {
			return undefined;
		}

		throw error;
	}
};

/** The check's result as verdicts, which count with those of the guest. */
export const verdictsOfCheck = (result: CheckResult): Verdict[] => {
	const title = "Check: the starter's eight functions follow the rules";
	if (result.status === 'not checked') {
		return [{...base, title, status: 'skipped', message: result.reason.split('\n')[0]}];
	}

	if (result.status === 'passed') {
		return [{...base, title, status: 'passed'}];
	}

	const failures = result.functions.flatMap(verdict => failureOf(verdict));
	const message = result.unplaced?.explanation ?? 'Its own code fails, but no single function is shown at fault.';
	const hasOpen = result.functions.some(({status}) => status === 'open');
	const isUnexplained = result.unplaced !== undefined || (hasOpen && failures.length === 0);
	return isUnexplained ? [...failures, {...base, title, status: 'failed', message}] : failures;
};

const failureOf = (verdict: FunctionVerdict): Verdict[] => {
	if (verdict.status !== 'wrong' && verdict.status !== 'unwritten') {
		return [];
	}

	const {name} = verdict;
	const failure = {...base, title: `Check: ${name}() follows the rules`, status: 'failed'} as const;
	if (verdict.status !== 'wrong') {
		return [{...failure, message: `${name}() is still to be written.`}];
	}

	const {rule, explanation} = verdict;
	const cause = {id: `check-${name}`, rule, text: `${name}(): ${explanation.split('\n')[0]}`};
	return [{...failure, message: explanation, cause}];
};
