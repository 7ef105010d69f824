import fs from 'node:fs';
import path from 'node:path';
import {exampleTest} from '../../kernel-patch/templates/example-test.js';
import {buildTests, judgeTests} from '../check-tests/index.js';
import type {TestFiles} from '../check-tests/settings.js';
import type {TestsVerdict} from '../check-tests/verdict.js';
import {silent} from '../events.js';
import {cachePath} from '../host/paths.js';
import {requireSpace} from './disk-space.js';
import {testsReportFile} from './gradebook/index.js';
import {confinementIn, type Sandbox} from './sandbox.js';

/** What all submissions share. Each is prepared when the first one needs it. */
export type TestsContext = {sandbox: () => Promise<Sandbox>; image: () => Promise<string>};

type Options = TestsContext & {folder: string; scratch: string; concurrency: number; startTimeLimit: () => AbortSignal};

/** Judges the tests among a submission's files as `aufair check-tests` does, and writes their report to `folder`. */
export const judgeOwnTests = async (files: TestFiles, options: Options): Promise<TestsVerdict> => {
	const {folder, scratch, startTimeLimit} = options;
	const own = new Map([...files].filter(([, text]) => text !== exampleTest));
	const confine = confinementIn(await options.sandbox(), startTimeLimit());
	const built = await buildTests(own, path.join(scratch, 'tests'), confine);
	const {verdict, report} = await judgeTests(built, {...options, listener: silent});
	// A guest's memory is a file in the cache, so a full disk can look like a fault of a test.
	requireSpace(cachePath());
	fs.writeFileSync(path.join(folder, testsReportFile), report);
	return verdict;
};
