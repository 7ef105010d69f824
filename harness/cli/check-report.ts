import {writeFile} from 'node:fs/promises';
import path from 'node:path';
import {CompileError} from '../check/compile-errors.js';
import {findingsIn, totalOf} from '../check/findings.js';
import type {CheckResult} from '../check/index.js';
import type {Solution} from '../check/solution.js';
import {replaceOutput} from '../host/output-folder.js';
import {displayPath} from '../host/paths.js';
import {checkHtml} from '../report/html.js';
import type {CheckPageData} from '../report/page/data.js';
import {describeCheck, describeSolution} from './print-check.js';
import {printNotice} from './print-notice.js';

/** Implements `aufair check --report`. Without a verdict it still writes a page, so that no earlier one stays. */
export const writeCheckReport = async (
	solution: Solution,
	result: CheckResult | CompileError,
	out: string,
): Promise<void> => {
	const folder = path.join(out, 'check');
	const page = await checkHtml(pageDataOf(solution, result));
	await replaceOutput(folder, printNotice, async draft => writeFile(path.join(draft, 'report.html'), page));
	console.log(`Report: ${displayPath(path.join(folder, 'report.html'))}`);
};

const pageDataOf = (solution: Solution, result: CheckResult | CompileError): CheckPageData => {
	const empty = {about: describeSolution(solution), functions: [], sequences: []};
	if (result instanceof CompileError) {
		return {...empty, status: 'failed', total: 'The solution does not compile.', messages: [result.message]};
	}

	if (result.status === 'not checked') {
		return {...empty, status: 'skipped', total: 'No verdict.', messages: [describeCheck(solution, result)]};
	}

	const {status, warnings, sequences = []} = result;
	const functions = findingsIn(result).map(({fault, advice, ...finding}) => ({
		...finding,
		details: [fault?.hasSequence ? undefined : fault?.explanation, advice].filter(Boolean).join('\n') || undefined,
	}));
	return {...empty, status, total: totalOf(result), messages: warnings, functions, sequences};
};
