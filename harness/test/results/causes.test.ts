import test from 'ava';
import {summaryOf, verdictPrinter} from '../../cli/print-verdicts.js';
import {notRun} from '../../results/abort.js';
import {withRootCauses} from '../../results/causes.js';

const failure = (rule, title, cause) => ({rule, title, status: 'failed', message: `seen in ${title}`, cause});
const root = {id: 'order-no-ageing', rule: 'R5', text: 'Tasks do not age.'};
const symptom = {id: 'unfair', rule: 'T1', text: 'It is unfair.', symptomOf: ['lost-task', 'order-']};
const forty = Array.from({length: 40}, (_, index) => failure('T2', `test ${index}`, symptom));

test('forty failures with one cause are printed as one', t => {
	const verdicts = [failure('R5', 'order', root), ...forty, notRun('last', 'T4')];
	const lines = [];
	verdicts.forEach(verdictPrinter(line => lines.push(line)));
	t.deepEqual(lines, [
		'✘ order\n    seen in order\n    Likely cause, under Lowest weight and ageing (R5): Tasks do not age.',
	]);
	t.deepEqual(
		summaryOf({tests: withRootCauses(verdicts)}, true)
			.split('\n')
			.filter(Boolean),
		[
			'What is wrong:',
			'✘ Lowest weight and ageing (R5): Tasks do not age.',
			'    It fails 1 test of Lowest weight and ageing (R5), 40 tests of Blocking calls (T2).',
			'Never run, and counted as failed:',
			'  1 test of SCHED_OTHER still runs (T4)',
		],
	);
});

test('a symptom keeps its own cause if the run finds no other', t => {
	t.is(withRootCauses(forty)[0].message, 'seen in test 0\nLikely cause, under Fair shares (T1): It is unfair.');
});
