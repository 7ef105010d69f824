import path from 'node:path';
import {styleText} from 'node:util';
import {chooseKernel, type KernelChoice} from '../guest/kernel.js';
import type {Verdict} from '../results/results.js';
import {describeTotals, totalsOf} from '../results/totals.js';
import {runSuite, type SuiteOptions} from '../runner/index.js';
import {titleOf} from '../case/case.js';
import {selectCases} from '../suite/catalogue.js';
import {shown} from '../system/paths.js';
import {withDisplay} from './display.js';
import {exitStatus} from '../status.js';

type Options = KernelChoice & Omit<SuiteOptions, 'kernel' | 'listener'> & {list?: true};

export default async function test(options: Options): Promise<number> {
	const cases = selectCases({rules: options.rules ?? false, match: options.match ?? []});
	if (options.list) {
		console.log(cases.map(entry => titleOf(entry)).join('\n'));
		return exitStatus.success;
	}

	const {results, status, folder} = await withDisplay(async ({listener, print}) =>
		runSuite({
			...options,
			kernel: await chooseKernel(options, listener),
			listener,
			onEvent: event => event.type === 'verdict' && print(describeVerdict(event.verdict)),
		}),
	);
	if (results.abort !== undefined) {
		console.error(`\naufair: ${results.abort}`);
	}

	console.log(`\nReport: ${shown(path.join(folder, 'report.html'))}\n${describeTotals(totalsOf(results.tests))}`);
	return status;
}

const marks = {passed: ['green', '✔'], failed: ['red', '✘'], skipped: ['yellow', '-']} as const;

const describeVerdict = ({title, status, message = ''}: Verdict): string => {
	const [colour, mark] = marks[status];
	const detail = {passed: '', skipped: ` (skipped: ${message})`, failed: `\n${message.replaceAll(/^/gm, '    ')}`};
	const inColour = process.stdout.isTTY && process.stdout.hasColors();
	return `${inColour ? styleText(colour, mark) : mark} ${title}${detail[status]}`;
};
