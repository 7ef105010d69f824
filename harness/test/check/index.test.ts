import test from 'ava';
import pLimit from 'p-limit';
import {allLines, lineOf} from '../../../kernel-patch/lines/index.js';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {checkSolution} from '../../check/index.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {checkFunctions, checkSlip, faultsIn} from '../../tools/mutants/starter/check.js';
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
		t.deepEqual(await faultsIn(rightSolutions.get('runtime-budget'), name), []),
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
for (const slip of slips.filter(({solution}) => /^(answer|bit-per-weight|delimiter-bit|zero-falls)$/.test(solution))) {
	limited(`${slip.name} is laid at no other function`, async t => {
		const {outcome, named} = await checkSlip(slip);
		t.is(outcome, slip.name === 'own-tick-count-never-reset' ? 'unsure' : 'right', named.join());
	});
}

limited('a solution may keep its zero index elsewhere, and draw without aufair_draw()', async t => {
	const ownZero = answer.replaceAll('aq->zero', 'zeros[container_of(aq, struct rq, aufair)->cpu]');
	const functions = `static int zeros[NR_CPUS];\n${ownZero.replace('aufair_draw());', 'random32() % 100);')}`;
	const {
		status,
		functions: [draw],
	} = await checkFunctions(functions);
	t.deepEqual([status, draw.status], ['passed', 'unneeded']);
	t.like(await faultsIn(functions.replace('% 100', '% 90')), [{name: 'aufair_arrive', status: 'wrong'}]);
});

limited('the weights are those that its own aufair_draw() gives, however it makes them', async t => {
	const draw = ['random32() %', '(random32() >> 9) %'];
	t.deepEqual(await faultsIn(edited(draw)), []);
	t.deepEqual(summaryOf(await faultsIn(edited(draw, ['list_add_tail(', 'list_add(']))), ['aufair_add R6']);
});

limited('a tick between a yield and the pick must not make the turn endless', async t => {
	const functions = edited(['ticks_left > 0', 'ticks_left'], ['ticks_left <= 0', 'ticks_left == 0']);
	const [pick, tick] = await faultsIn(functions);
	t.deepEqual([pick.alternatives, tick.alternatives], [['aufair_tick'], ['aufair_pick']]);
	t.regex(pick.explanation, /yields\.\n +\d+\. One tick passes/);
});

limited('a failure that needs two functions replaced is shown, and leaves both open', async t => {
	const result = await checkFunctions(withSlip(slips.find(({name}) => name === 'slice-one-tick-too-short')));
	t.deepEqual(summaryOf(result.functions.filter(({status}) => status !== 'right')), [
		'aufair_pick open',
		'aufair_tick open',
	]);
	t.is(result.unplaced.rule, 'R7');
});

limited('a run that the solution leaves by itself has not passed', async t => {
	const exit = process.arch === 'x64' ? 'mov $231, %eax; xor %edi, %edi; syscall' : 'mov x8, #94; mov x0, #0; svc #0';
	const faults = await faultsIn(edited(['\treturn --p', `\t__asm__("${exit}");\n\treturn --p`]));
	t.deepEqual(summaryOf(faults), ['aufair_tick Crash']);
	t.regex(faults[0].explanation, /it ends the program/);
});

limited('a faulty function earns no credit beside functions that are still to be written', async t => {
	const [queue] = edited(['__clear_bit(p->aufair.index, aq->bitmap);', ';']).split('/* @p has become ready');
	const faults = await faultsIn(
		exercise.replace(/^\/\*\n \* The queue[^]*(?=\/\* @p has become ready)/m, () => queue),
	);
	t.deepEqual(summaryOf(faults).slice(0, 2), ['aufair_del open', 'aufair_arrive unwritten']);
	t.is(faults.length, 5);
});

for (const placeholder of ['TO_WRITE();', ';', 'BUG();', 'printk_deferred("todo\\n");']) {
	limited(`functions that only say ${placeholder} are still to be written`, async t => {
		const faults = await faultsIn(exercise.replaceAll('\tTO_WRITE();', `\t${placeholder}`));
		t.is(faults.filter(({status}) => status === 'unwritten').length, 8);
	});
}

limited('one slip does not hide the next', async t => {
	const functions = edited(
		['if (list_empty(&aq->lists[p->aufair.index]))', 'if (1)'],
		['if (index != aq->zero)', 'if (0)'],
		['ticks_left <= 0', 'ticks_left < 0'],
	);
	t.deepEqual(summaryOf(await faultsIn(functions)), ['aufair_del S5', 'aufair_take_next R5', 'aufair_tick R7']);
});

limited('a slip that another hides in every run is neither charged nor credited', async t => {
	const functions = edited(['__clear_bit(p->aufair.index, aq->bitmap);', ';'], ['ticks_left <= 0', 'ticks_left < 0']);
	t.deepEqual(summaryOf(await faultsIn(functions)), ['aufair_del S5', 'aufair_tick open']);
});

limited('a wrong pick shows a short sequence, the queue, and the task that should have run', async t => {
	const [{explanation}] = await faultsIn(edited(['list_add_tail(', 'list_add(']));
	t.regex(explanation, /^[A-Z] is picked\. [A-Z] should have run, because it reached weight 0 earlier\./);
	t.regex(explanation, /Your queue before the last step: zero is \d+; [A-Z] in list \d+, [A-Z] in list/);
	t.true(explanation.match(/^ +\d+\. /gm).length <= 7);
});

for (const [what, statement, rule, pattern] of [
	['a NULL pointer', 'aq->turn->aufair.index = 1;', 'Crash', /follows a NULL pointer/],
	['an endless loop', 'while (aq) ;', 'Hang', /never returns from a loop/],
	['an empty endless loop', 'for (;;) ;', 'Hang', /never returns from a loop/],
	['an index out of bounds', 'aq->lists[weight + 200].next = NULL;', 'Crash', /index 2\d\d out of bounds/],
	['a sleeping call', 'msleep(1);', 'Crash', /msleep\(\) may sleep/],
	["taking the queue's lock again", 'raw_spin_rq_lock(task_rq(p));', 'Crash', /lock that is held already/],
]) {
	limited(`${what} has its function, line and caller, and no rule`, async t => {
		const functions = edited(['\t__set_bit(', `\t${statement}\n\t__set_bit(`]);
		const {classFile} = solutionWith(functions, await lineOf('6.12'), {weights: 100, slice: 100, policy: 8});
		const line = classFile.text.split('\n').indexOf(`\t${statement}`) + 1;
		const faults = await faultsIn(functions);
		t.deepEqual(summaryOf(faults), [`aufair_add ${rule}`]);
		const [{explanation}] = faults;
		t.regex(explanation, pattern);
		t.true(
			explanation.includes(`aufair_add() at kernel/sched/aufair.c:${line}\n  called by aufair_arrive()`),
			explanation,
		);
		t.notRegex(explanation, /The rule/);
	});
}

for (const [edit, pattern] of [
	[['(aq->zero + 1) % AUFAIR_NB_WEIGHTS', 'aq->zero + 1'], /start at bit 10\d, but its bitmap has 100 bits/],
	[['aufair_add(aq, p, aufair_draw', 'aufair_add(&this_rq()->aufair, p, aufair_draw'], /this_rq\(\) is about CPU/],
]) {
	limited(`what is odd about ${edit[1]} is said first`, async t => {
		const [{explanation}] = await faultsIn(edited(edit));
		t.regex(explanation.split('\n')[0], pattern);
	});
}

limited('a field that nothing sets gets a warning', async t => {
	const {warnings} = await checkFunctions(withSlip(slips.find(({name}) => name === 'index-is-not-stored')));
	t.regex(
		warnings.join(),
		/^kernel\/sched\/aufair\.c:\d+: warning: the field 'index' is read, but nothing ever sets it$/,
	);
});
