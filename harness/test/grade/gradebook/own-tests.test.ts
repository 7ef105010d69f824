import test from 'ava';
import {scratch} from '../../helpers/files.js';
import {csvRows, judged, marksFile, readOutput, record, totalsOf} from '../../helpers/gradebook.js';

const ownTests = (statuses, needsReader = false) => ({
	ownTests: {faults: statuses.map(status => ({demand: 'T1', text: 'A fault', status})), notes: [], needsReader},
});

const judgements = {
	half: judged('Half', ownTests(['caught', 'missed'])),
	figures: judged('Figures', ownTests(['no verdict'], true)),
	earlier: judged('Earlier'),
};

test('the tests count 30 of 100 with --tests, and nothing without it', async t => {
	const out = scratch(t);
	t.deepEqual(totalsOf(await record(out, judgements)), {half: 100, figures: 100, earlier: 100});
	t.false('Tests' in csvRows(out)[0]);

	t.deepEqual(totalsOf(await record(out, judgements, {tests: true})), {
		half: 85,
		figures: undefined,
		earlier: undefined,
	});
	t.like(csvRows(out), [
		{findings: 'Not graded: Its tests have not been judged. Grade its hand-in with --tests.'},
		{score: ''},
		{Tests: '15'},
	]);
	t.regex(readOutput(out, 'figures/index.html'), /give no verdict.* to its 70 points/);
});

test("the rubric sets the tests' points, and a reader's mark completes a score", async t => {
	const rubric = {Tests: 40};
	const marks = marksFile(t, 'name,add\nFigures,22\n');
	t.like(totalsOf(await record(scratch(t), judgements, {rubric, marks, tests: true})), {half: 80, figures: 82});
});
