import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Results} from '../results/results.js';

/** The titles of the tests that failed in the last run in `out`, followed by those that never ran. */
export const lastFailures = async (out: string): Promise<string[]> => {
	try {
		const {tests} = JSON.parse(await readFile(path.join(out, 'results/results.json'), 'utf8')) as Results;
		const failed = tests.filter(({status}) => status === 'failed');
		return failed
			.sort((a, b) => Number(a.notRun ?? 0) - Number(b.notRun ?? 0))
			.map(({title}) => title.replace(/ \(round \d+\)$/, ''));
	} catch {
		// If there are no readable results, the tests keep their usual order.
		return [];
	}
};
