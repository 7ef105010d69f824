import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Results} from '../results/results.js';

/** The titles that failed in the last run in `out`, and then those that it did not get to. */
export const lastFailures = async (out: string): Promise<string[]> => {
	try {
		const {tests} = JSON.parse(await readFile(path.join(out, 'results/results.json'), 'utf8')) as Results;
		const failed = tests.filter(({status}) => status === 'failed');
		return failed
			.sort((a, b) => Number(a.notRun ?? 0) - Number(b.notRun ?? 0))
			.map(({title}) => title.replace(/ \(round \d+\)$/, ''));
	} catch {
		// Without a last run there is only the usual order.
		return [];
	}
};
