import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {buildTests, judgeTests, type BuiltTests} from '../check-tests/index.js';
import {buildSecondClass} from '../check-tests/kernel/build.js';
import {settingsFile} from '../check-tests/settings.js';
import {otherLanguagesIn} from '../check-tests/sources.js';
import {describeFault, describeTestsScore, type TestsVerdict} from '../check-tests/verdict.js';
import {InputError} from '../errors.js';
import {confinementIn, sandboxProblem} from '../grade/sandbox.js';
import {removeFolder} from '../grade/submissions/index.js';
import {testFilesAt} from '../grade/test-files.js';
import {checkReplaceable, replaceFolder} from '../host/output-folder.js';
import {displayPath} from '../host/paths.js';
import {printable} from '../printable.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';

type Options = {out: string; source?: string; list?: true};

export default async function checkTests({out, source, list}: Options, [given = '']: string[]): Promise<number> {
	const folder = path.join(out, 'check-tests');
	checkReplaceable(folder);
	const built = await withDisplay(async ({listener}) => {
		listener({type: 'stage', title: 'Building the tests'});
		return buildFrom(given);
	});
	if (built.tests.length + built.errors.size + otherLanguagesIn(built.files).length === 0) {
		throw new InputError(`${given} has no tests. A test is a C file with a main().`);
	}

	console.log(printable(describePlan(built)));
	if (list) {
		return built.errors.size > 0 ? exitStatus.failedTest : exitStatus.success;
	}

	const {verdict, report} = await withDisplay(async ({listener}) => {
		const image = async (): Promise<string> => buildSecondClass(listener, source);
		return judgeTests(built, {image, concurrency: os.availableParallelism(), listener});
	});
	await replaceFolder(folder, async draft => fs.promises.writeFile(path.join(draft, 'report.html'), report));
	console.log(printable(describeVerdict(verdict)));
	console.log(`Report: ${displayPath(path.join(folder, 'report.html'))}\nScore: ${describeTestsScore(verdict)}`);
	return exitStatus.success;
}

// The tests are the user's own, so they are also built where no sandbox can start.
const buildFrom = async (given: string): Promise<BuiltTests> => {
	const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'aufair-tests-'));
	try {
		const files = await testFilesAt(given, path.join(scratch, 'unpacked'));
		const sandbox = (await sandboxProblem()) === undefined ? [] : 'trusted';
		return await buildTests(files, scratch, confinementIn(sandbox, new AbortController().signal));
	} finally {
		await removeFolder(scratch);
	}
};

const columns = (rows: string[][]): string[] => {
	const widthOf = (index: number): number => Math.max(...rows.map(row => row[index]?.length ?? 0));
	return rows.map(row =>
		row
			.map((cell, index) => cell.padEnd(widthOf(index)))
			.join('  ')
			.trimEnd(),
	);
};

const describePlan = ({tests, errors}: BuiltTests): string =>
	[
		`Found ${tests.length} test${tests.length === 1 ? '' : 's'}. To say otherwise, list them in ${settingsFile}.`,
		...columns(tests.map(({name, origin}) => ['', name, origin])),
		...[...errors].map(([name, text]) => `\n${name} does not compile:\n${text.trimEnd()}`),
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
