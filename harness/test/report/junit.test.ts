import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {create} from 'xmlbuilder2';
import {junitXml} from '../../report/junit.js';
import {withAbort} from '../../results/abort.js';
import {describeTotals, totalsOf} from '../../results/totals.js';
import {results, write} from '../helpers/results.js';

test('junit.xml is well-formed, and has each verdict', async t => {
	const {testsuites} = create(fs.readFileSync(path.join(await write(t), 'junit.xml'), 'utf8')).toObject();
	t.like(testsuites, {'@tests': '4', '@failures': '1', testsuite: {'@tests': '4', '@skipped': '1'}});
	t.false('@skipped' in testsuites, "Jenkins's schema has this attribute only on a single suite");
	t.is(testsuites.testsuite.testcase[2].skipped['@message'], 'no SMP');
});

test('a run that aborts after its last verdict fails in the totals and in junit.xml', t => {
	const abort = 'The kernel printed a warning.\nmore';
	const tests = withAbort(results.tests.slice(0, 1), abort);
	t.is(describeTotals(totalsOf(tests)), '1 passed, 1 failed');
	const {testsuites} = create(junitXml({...results, tests, abort})).toObject();
	t.like(testsuites, {'@tests': '2', '@failures': '0', '@errors': '1'});
	t.is(testsuites.testsuite.testcase[1].error['@message'], 'The kernel printed a warning.');
});
