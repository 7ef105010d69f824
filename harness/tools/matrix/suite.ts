import type {Display} from '../../cli/display.js';
import {chooseKernel} from '../../guest/kernel/choose.js';
import {describeTotals, totalsOf} from '../../results/totals.js';
import {runSuite} from '../../runner/index.js';

/** Runs the suite on `image`, or else on the kernel in `out`, and prints the totals and each failure. */
export const checkSuite = async (
	name: string,
	out: string,
	{listener, print}: Display,
	{image, ...options}: {image?: string; rules?: true; match?: string[]; qemu?: string[]} = {},
): Promise<boolean> => {
	const kernel = await chooseKernel({kernel: image, out}, listener);
	const {results, status} = await runSuite({kernel, out, listener, ...options});
	print(`${name}: ${describeTotals(totalsOf(results.tests))}`);
	for (const {title, message} of results.abort === undefined
		? results.tests.filter(test => test.status === 'failed')
		: [{title: 'The run', message: results.abort}]) {
		print(`  ${title}: ${message}`);
	}

	return status === 0;
};
