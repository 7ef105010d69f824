import {create} from 'xmlbuilder2';
import {wholeRun} from '../results/abort.js';
import {commandLabel} from '../results/causes.js';
import type {Results} from '../results/results.js';
import {totalsOf} from '../results/totals.js';

export const junitXml = ({tests: verdicts, seconds, started, kernel, abort}: Results): string => {
	const tests = verdicts.filter(({rule}) => rule !== wholeRun.rule);
	const {failed, skipped} = totalsOf(tests);
	const errors = abort === undefined ? 0 : 1;
	const counts = {tests: tests.length + errors, failures: failed, errors, time: seconds.toFixed(3)};
	// Console text can hold control characters, which XML cannot.
	const suite = create({version: '1.0', encoding: 'UTF-8', invalidCharReplacement: '\uFFFD'})
		.ele('testsuites', counts)
		.ele('testsuite', {name: `AUFAIR on Linux ${kernel.release}`, timestamp: started, ...counts, skipped});
	for (const {title, rule, status, message = '', command, ssh, seconds: time, notes} of tests) {
		const element = suite.ele('testcase', {name: title, classname: rule, time: time.toFixed(3)});
		if (status !== 'passed') {
			const text = command === undefined ? message : `${message}\n${commandLabel({ssh})}${command}`;
			element.ele(status === 'failed' ? 'failure' : 'skipped', {message: message.split('\n')[0]}).txt(text);
		}

		if (notes.length > 0) {
			element.ele('system-out').txt(notes.join('\n'));
		}
	}

	// CI systems look only at test cases.
	if (abort !== undefined) {
		const element = suite.ele('testcase', {name: wholeRun.title, classname: wholeRun.rule, time: '0'});
		element.ele('error', {message: abort.split('\n')[0]}).txt(abort);
		suite.ele('system-err').txt(abort);
	}

	return `${suite.end({prettyPrint: true})}\n`;
};
