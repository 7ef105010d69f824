import test from 'ava';
import pLimit from 'p-limit';
import {allLines, lineOf} from '../../../kernel-patch/lines/index.js';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {checkSolution} from '../../check/index.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {checkSlip, faultsIn} from '../../tools/mutants/starter/check.js';
import {slips} from '../../tools/mutants/starter/slips.js';
import {rightSolutions, solutionWith, withSlip} from '../../tools/mutants/starter/solutions.js';

const lines = await allLines();
const limit = pLimit(2);
const limited = (title, body) => test(title, t => limit(() => body(t)));
const answer = rightSolutions.get('answer');
const edited = (...edits) => withSlip({name: 'edited', solution: 'answer', edits});
const summaryOf = faults => faults.map(({name, status, rule}) => `${name} ${rule ?? status}`);

for (const [name, functions] of rightSolutions) {
	limited(`${name} is accepted`, async t => t.deepEqual(await faultsIn(functions), []));
}

for (const {name} of lines) {
	limited(`a solution that counts CPU time is accepted on the starter of ${name}`, async t =>
		t.deepEqual(await faultsIn(rightSolutions.get('cpu-time'), name), []),
	);
}

for (const parameters of [
	{weights: 2, slice: 1},
	{weights: 130, slice: 7},
]) {
	limited(`the answer is accepted with ${JSON.stringify(parameters)}`, async t => {
		const solution = solutionWith(answer, await lineOf('6.12'), {...parameters, policy: 8});
		t.is((await checkSolution(solution, await openSandbox())).status, 'passed');
	});
}

// `npm run mutants check` tries all of them.
for (const slip of slips.filter((_, index) => index % 6 === 0)) {
	limited(`${slip.name} is rejected for its function or its rule`, async t => {
		const {outcome, named} = await checkSlip(slip);
		t.is(outcome, 'right', named.join());
	});
}

limited('a solution may keep its zero index per CPU, and draw without aufair_draw()', async t => {
	const ownZero = answer.replaceAll('aq->zero', 'this_cpu_read(zero)');
	const functions = `static DEFINE_PER_CPU(int, zero);\n${ownZero.replace('aufair_draw());', 'random32() % 100);')}`;
	t.deepEqual(await faultsIn(functions), []);
	t.deepEqual(summaryOf(await faultsIn(functions.replace('% 100', '% 90'))), ['aufair_arrive R2']);
});

limited('each function of the untouched starter is still to be written', async t => {
	const faults = await faultsIn(exercise);
	t.is(faults.filter(({status}) => status === 'unwritten').length, 8);
});

limited('one slip does not hide the next', async t => {
	const functions = edited(
		['__clear_bit(p->aufair.index, aq->bitmap);', ';'],
		['if (index != aq->zero)', 'if (0)'],
		['ticks_left <= 0', 'ticks_left < 0'],
	);
	t.deepEqual(summaryOf(await faultsIn(functions)), ['aufair_del S5', 'aufair_take_next R5', 'aufair_tick R7']);
});

limited('a wrong pick shows a short sequence, the queue, and the task that should have run', async t => {
	const [{explanation}] = await faultsIn(edited(['list_add_tail(', 'list_add(']));
	t.regex(explanation, /^[A-Z] is picked\. [A-Z] should have run, because it reached weight 0 earlier\./);
	t.regex(explanation, /Before the last step: zero index \d+; [A-Z] in list \d+ \(weight 0\), [A-Z] in list/);
	t.true(explanation.match(/^ +\d+\. /gm).length <= 7);
});

for (const [what, statement, pattern] of [
	['a NULL pointer', 'aq->turn->aufair.index = 1;', /follows a NULL pointer/],
	['an endless loop', 'while (aq) ;', /never returns from a loop/],
	['an index out of bounds', 'aq->lists[weight + 200].next = NULL;', /index 2\d\d out of bounds/],
]) {
	limited(`${what} has its function, file and line`, async t => {
		const functions = edited(['\t__set_bit(', `\t${statement}\n\t__set_bit(`]);
		const {classFile} = solutionWith(functions, await lineOf('6.12'), {weights: 100, slice: 100, policy: 8});
		const line = classFile.text.split('\n').indexOf(`\t${statement}`) + 1;
		const faults = await faultsIn(functions);
		t.deepEqual(summaryOf(faults), ['aufair_add T1']);
		t.regex(faults[0].explanation, pattern);
		t.true(faults[0].explanation.includes(`See kernel/sched/aufair.c:${line}\n`), faults[0].explanation);
	});
}
