import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {testTargets} from '../check-tests/compile.js';
import {buildTests, judgeTests} from '../check-tests/index.js';
import {buildSecondClass} from '../check-tests/kernel/build.js';
import {previewTests, type Test} from '../check-tests/plan.js';
import {settingsFile} from '../check-tests/settings.js';
import {makeFoldersIn, otherLanguagesIn} from '../check-tests/sources.js';
import {describeFault, describeTestsScore, type TestsVerdict} from '../check-tests/verdict.js';
import {InputError} from '../errors.js';
import {testFilesAt} from '../grade/test-files.js';
import {withScratchFolder} from '../host/folders.js';
import {claimFolder, replaceOutput} from '../host/output-folder.js';
import {displayPath} from '../host/paths.js';
import {openSandbox} from '../host/sandbox/index.js';
import {printable} from '../printable.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';
import {printNotice} from './print-notice.js';

type Options = Partial<Parameters> & {out: string; source?: string; list?: true; trust?: true};

export default async function checkTests(options: Options, [given = '']: string[]): Promise<number> {
	const {out, source, list, trust} = options;
	// A test may ask for any policy number that one of the lines has free.
	const parameters = resolveParameters(options, {name: '2.6.34', policy: 6});
	const files = await withScratchFolder(async scratch => testFilesAt(given, scratch));
	const preview = previewTests(files);
	const hasMakefile = makeFoldersIn(files).length > 0;
	const requireTests = (count: number): void => {
		if (count + otherLanguagesIn(files).length === 0) {
			throw new InputError(`${given} has no tests. A test is a C file with a main().`);
		}
	};

	requireTests(preview.length + Number(hasMakefile));
	if (list) {
		console.log(printable(describePlan(preview, hasMakefile ? [makefileCaveat] : [])));
		return exitStatus.success;
	}

	const sandbox = await openSandbox({trust});
	const folder = path.join(out, 'check-tests');
	await claimFolder(folder);
	const built = await withDisplay(async ({listener}) => {
		listener({type: 'stage', title: 'Building the tests'});
		return buildTests(files, sandbox);
	});
	requireTests(built.tests.length + built.errors.size);
	const errors = [...built.errors].map(([name, text]) => `${name} does not compile:\n${text.trimEnd()}`);
	console.log(printable(describePlan(built.tests, errors)));
	console.log(`The kernels have ${parameters.weights} weights and a slice of ${parameters.slice} ticks.`);

	const {verdict, report} = await withDisplay(async ({listener}) => {
		const image = async (): Promise<string> => buildSecondClass(listener, {...parameters, source});
		return judgeTests(built, {image, concurrency: os.availableParallelism(), listener});
	});
	const write = async (draft: string): Promise<void> =>
		fs.promises.writeFile(path.join(draft, 'report.html'), report);
	await replaceOutput(folder, printNotice, write);
	console.log(printable(describeVerdict(verdict)));
	console.log(`Report: ${displayPath(path.join(folder, 'report.html'))}\nScore: ${describeTestsScore(verdict)}`);
	return exitStatus.success;
}

const makefileCaveat =
	'The Makefile was not run. It may give the programs other names, and add the first of these targets as a test: ' +
	`${testTargets.join(', ')}.`;

const columns = (rows: string[][]): string[] => {
	const widthOf = (index: number): number => Math.max(...rows.map(row => row[index]?.length ?? 0));
	return rows.map(row =>
		row
			.map((cell, index) => cell.padEnd(widthOf(index)))
			.join('  ')
			.trimEnd(),
	);
};

const describePlan = (tests: Test[], remarks: string[]): string =>
	[
		`Found ${tests.length} test${tests.length === 1 ? '' : 's'}. To say otherwise, list them in ${settingsFile}.`,
		...columns(tests.map(({name, origin}) => ['', name, origin])),
		...remarks.map(remark => `\n${remark}`),
	].join('\n');

const describeVerdict = (verdict: TestsVerdict): string => {
	const rows = verdict.faults.map(fault => [fault.demand, fault.text, describeFault(fault)]);
	const isOpen = verdict.faults.some(({status}) => status === 'no verdict');
	const open = isOpen ? ['A fault with no verdict is for the teacher to mark, from the output in the report.'] : [];
	const notes = [...verdict.notes, ...open];
	return [
		'',
		...columns([['', 'Fault', 'Caught by'], ...rows]),
		'',
		...notes,
		...(notes.length > 0 ? [''] : []),
	].join('\n');
};
