import {create} from 'xmlbuilder2';
import type {Results} from '../results/results.js';
import {totalsOf} from '../results/totals.js';

export const junitXml = ({tests, seconds, started, kernel, abort}: Results): string => {
	const {failed, skipped} = totalsOf(tests);
	const counts = {
		tests: tests.length,
		failures: failed,
		errors: abort === undefined ? 0 : 1,
		skipped,
		time: seconds.toFixed(3),
	};
	// Console text can hold control characters, which XML cannot.
	const suite = create({version: '1.0', encoding: 'UTF-8', invalidCharReplacement: '\uFFFD'})
		.ele('testsuites', counts)
		.ele('testsuite', {name: `AUFAIR on Linux ${kernel.release}`, timestamp: started, ...counts});
	for (const {title, rule, status, message = '', seconds: time, notes} of tests) {
		const element = suite.ele('testcase', {name: title, classname: rule, time: time.toFixed(3)});
		if (status !== 'passed') {
			element.ele(status === 'failed' ? 'failure' : 'skipped', {message: message.split('\n')[0]}).txt(message);
		}

		if (notes.length > 0) {
			element.ele('system-out').txt(notes.join('\n'));
		}
	}

	if (abort !== undefined) {
		suite.ele('system-err').txt(abort);
	}

	return `${suite.end({prettyPrint: true})}\n`;
};
