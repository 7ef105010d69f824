import fs from 'node:fs';
import path from 'node:path';
import {exampleTest} from '../../kernel-patch/templates/example-test.js';
import {buildTests, judgeTests} from '../check-tests/index.js';
import type {TestFiles} from '../check-tests/settings.js';
import type {TestsVerdict} from '../check-tests/verdict.js';
import {silent, type Listener} from '../events.js';
import {cachePath} from '../host/paths.js';
import type {Sandbox} from '../host/sandbox/index.js';
import {requireSpace} from './disk-space.js';
import {testsReportFile} from './gradebook/index.js';

/** What all submissions share. Each is prepared when the first one needs it, whose listener gets the progress. */
export type TestsContext = {sandbox: () => Promise<Sandbox>; image: (listener: Listener) => Promise<string>};

type Options = TestsContext & {
	folder: string;
	concurrency: number;
	startTimeLimit: () => AbortSignal;
	onActivity: (activity: string) => void;
};

export const withoutExample = (files: TestFiles): TestFiles =>
	new Map([...files].filter(([, text]) => text !== exampleTest));

/** Judges the tests among a submission's files as `aufair check-tests` does, and writes their report to `folder`. */
export const judgeOwnTests = async (files: TestFiles, options: Options): Promise<TestsVerdict> => {
	const {folder, startTimeLimit, onActivity} = options;
	onActivity('building its tests');
	const built = await buildTests(withoutExample(files), await options.sandbox(), startTimeLimit());
	const image = async (): Promise<string> => {
		onActivity('waiting for a build');
		const file = await options.image(
			event => event.type === 'progress' && onActivity(`waiting for the faulty kernels' build, ${event.detail}`),
		);
		onActivity('running its tests');
		return file;
	};

	const {verdict, report} = await judgeTests(built, {...options, image, listener: silent});
	// A guest's memory is a file in the cache, so a full disk can look like a fault of a test.
	requireSpace(cachePath());
	fs.writeFileSync(path.join(folder, testsReportFile), report);
	return verdict;
};
