import test from 'ava';
import {failureLineIn, hasOnlyFigures, plainText} from '../../check-tests/output.js';

test('a line that reports a failure is found, however it is worded', t => {
	for (const line of [
		'FAIL',
		'\u001B[31m[FAILED]\u001B[0m t1',
		'not ok 3 - fairness',
		'T2_FAIL: task 4',
		'Test failed: 0 of 3 tasks ran',
		'FAIL: 0 turns',
		'3 passed, 1 failed',
		'failures: 10',
		'PASS: 3 FAIL: 1',
		'Error: task 7 starved',
		'✗ slices',
	]) {
		t.truthy(failureLineIn(plainText(`start\n${line}\n`)), line);
	}
});

test('a count of zero, an explanation or an expected failure is no failure', t => {
	for (const line of [
		'4 passed, 0 failed',
		'0 tests failed',
		'PASS: 4 FAIL: 0',
		'failed=0 passed=4',
		'Failures: 0',
		'FAILED: 0/4',
		'no failures',
		'Each test prints PASS or FAIL.',
		'(FAIL if the share is below 10%)',
		'ok 2 - a bad call failed',
		'the call failed with EINVAL: OK',
		'largest error: 3%',
	]) {
		t.is(failureLineIn(line), undefined, line);
	}
});

test('figures without a word of success are for a reader', t => {
	t.deepEqual(['task 1: 20', 'task 1: 20\nPASS', 'done', ''].map(hasOnlyFigures), [true, false, false, false]);
});
