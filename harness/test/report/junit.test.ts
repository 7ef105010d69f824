import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {create} from 'xmlbuilder2';
import {write} from '../helpers/results.js';

test('junit.xml is well-formed, and has each verdict', async t => {
	const {testsuites} = create(fs.readFileSync(path.join(await write(t), 'junit.xml'), 'utf8')).toObject();
	t.like(testsuites, {'@tests': '4', '@failures': '1', '@skipped': '1'});
	t.is(testsuites.testsuite.testcase[2].skipped['@message'], 'no SMP');
});
