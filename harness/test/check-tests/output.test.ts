import test from 'ava';
import {failureLineIn, hasOnlyFigures, plainText} from '../../check-tests/output.js';

test('a line that starts with FAIL or "not ok" is a failure', t => {
	for (const line of ['FAIL', '\u001B[31mFAILED\u001B[0m t1', 'not ok 3 - fairness', '  FAIL: 0 turns']) {
		t.is(failureLineIn(plainText(`start\n${line}\n`)), plainText(line).trim());
	}
});

test('no other line is', t => {
	for (const line of ['Error margin: 2%', 'failed wakeups: none', 'PASS: 4 FAIL: 0', 'ok 2 - a bad call failed']) {
		t.is(failureLineIn(line), undefined, line);
	}
});

test('figures without a word of success are for a reader', t => {
	t.deepEqual(['task 1: 20', 'task 1: 20\nPASS', 'done', ''].map(hasOnlyFigures), [true, false, false, false]);
});
