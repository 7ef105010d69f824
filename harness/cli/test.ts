import path from 'node:path';
import type {Course} from '../course/read.js';
import {chooseKernel, type KernelChoice} from '../guest/kernel/choose.js';
import type {SuiteEvent} from '../results/events.js';
import {describeTotals, totalsOf} from '../results/totals.js';
import {runSuite, type SuiteOptions} from '../runner/index.js';
import {lastFailures} from '../runner/last-failures.js';
import {titleOf} from '../test-case/definition.js';
import {selectCases} from '../suite/index.js';
import {displayPath} from '../host/paths.js';
import {checkBeforeTest, verdictsOfCheck} from './check-before-test.js';
import {withDisplay} from './display.js';
import {withInterrupt} from './interrupt.js';
import {describeScore} from './print-score.js';
import {summaryOf, verdictPrinter} from './print-verdicts.js';
import {exitStatus} from '../status.js';

type Options = KernelChoice &
	Omit<SuiteOptions, 'kernel' | 'listener'> & {
		list?: true;
		watch?: true;
		failedFirst?: true;
		trust?: true;
		course?: Course;
	};

export default async function test(options: Options): Promise<number> {
	const cases = selectCases({rules: options.rules ?? false, match: options.match ?? []});
	if (options.list) {
		console.log(cases.map(entry => titleOf(entry)).join('\n'));
		return exitStatus.success;
	}

	if (options.watch) {
		return (await import('./watch.js')).watch(options);
	}

	const isWholeExercise = options.rules && options.match === undefined;
	const check = isWholeExercise ? await checkBeforeTest(options) : undefined;
	const checks = check && verdictsOfCheck(check);
	const first = options.failedFirst && (await lastFailures(options.out));
	const outcome = await withDisplay(async ({listener, print}) => {
		const kernel = await chooseKernel(
			{...options, sandbox: options.rules ? {trust: options.trust} : undefined},
			listener,
		);
		const printVerdict = verdictPrinter(print);
		const onEvent = (event: SuiteEvent): unknown => event.type === 'verdict' && printVerdict(event.verdict);
		return withInterrupt(async signal => runSuite({...options, first, checks, kernel, listener, onEvent, signal}));
	});
	const {results, status, folder} = outcome;
	if (results.abort !== undefined) {
		console.error(`\naufair: ${results.abort}`);
	}

	const report = displayPath(path.join(folder, 'report.html'));
	const summary =
		summaryOf(results, options.rules ?? false) +
		(isWholeExercise ? describeScore(outcome, check, options.course) : '');
	console.log(`${summary}\nReport: ${report}\n${describeTotals(totalsOf(results.tests))}`);
	return status;
}
