import test from 'ava';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {functionNames} from '../../check/functions.js';
import {allOpen, findingsOfCheck, findingsOfRun} from '../../grade/findings.js';
import {defaultRubric} from '../../grade/rubric.js';
import {scoreOf} from '../../grade/score.js';
import {planOf} from '../../runner/plan.js';
import {checkFunctions} from '../../tools/mutants/starter/check.js';
import {otherPolicies} from '../../tools/mutants/starter/other-policies.js';
import {isInRange} from '../../tools/mutants/starter/scores.js';
import {slips} from '../../tools/mutants/starter/slips.js';
import {rightSolutions, withSlip} from '../../tools/mutants/starter/solutions.js';

const all = [...planOf({rules: true, match: [], repeat: 1}).map(({entry}) => entry), {rule: 'S7', title: 'off'}];
const testsFailing = rules =>
	all.map(({rule, title}) => ({rule, title, status: rules.test(rule) ? 'failed' : 'passed'}));
const totalOf = findings => scoreOf({causes: [], ...findings}, defaultRubric).total;
const [none, every] = [/^$/, /./];

test('points go by rule, and a test that did not run counts for nothing', t => {
	t.is(totalOf({tests: testsFailing(none)}), 100);
	t.is(totalOf({tests: testsFailing(none).slice(0, -1)}), 100);
	t.is(totalOf({tests: testsFailing(/T2/)}), 89.3);
	t.is(totalOf({tests: [...testsFailing(none), {rule: 'T2', status: 'failed', notRun: true}]}), 100);
	t.is(totalOf({problem: 'It does not compile.', tests: []}), 0);
});

const functionsWith = statuses => functionNames.map(name => ({name, status: statuses[name] ?? 'right'}));

test('what has no verdict earns nothing, and is at stake', t => {
	const functions = functionsWith({aufair_pick: 'open', aufair_tick: 'open'});
	t.like(scoreOf({functions, tests: testsFailing(none)}, defaultRubric), {total: 82, atStake: 18});
	t.like(scoreOf({...allOpen, problem: 'It does not compile.', tests: []}, defaultRubric), {total: 0, atStake: 75});
	const ported = {from: '2.6.34', to: '6.12', obstacle: 'It does not compile.'};
	t.like(scoreOf({functions: functionsWith({}), ported, tests: []}, defaultRubric), {total: 75, atStake: 25});
});

test('functions that the check cannot run earn their points only from a run in the guest that passes', t => {
	const check = findingsOfCheck({status: 'not checked', reason: '', hasFunctions: true});
	const scoreWith = tests => scoreOf(findingsOfRun({results: {tests}}, check), defaultRubric);
	t.like(scoreWith(testsFailing(none)), {total: 100, atStake: 0});
	t.like(scoreWith(testsFailing(/R5/)), {total: 0, atStake: 95});
});

test('every student has the same maximum for each rule', t => {
	const maxima = [
		{functions: functionsWith({}), tests: testsFailing(none)},
		{functions: functionsWith({}), problem: 'It does not boot.', tests: []},
		{tests: testsFailing(/T2/).filter(({rule}) => rule !== 'S7' && rule !== 'R1')},
		{problem: 'It does not compile.', tests: []},
	].map(findings => scoreOf(findings, defaultRubric).rules.map(({rule, maxPoints}) => [rule, maxPoints]));
	maxima.forEach(each => t.deepEqual(each, maxima[0]));
});

test("a test of the judge is none of the exercise's", t => {
	const isOfJudge = ({title}) => title.includes('SCHED_RR, judged the same way');
	t.deepEqual([all.some(isOfJudge), planOf({match: [], repeat: 1}).some(isOfJudge)], [false, true]);
});

// The check runs for real. The guest's verdicts are the best and the worst that each kind can get, and
// `npm run mutants` holds the same ranges with real ones.
const ranged = (name, functions, kind, ...failing) =>
	test.serial(`${name} scores as "${kind}"`, async t => {
		const check = findingsOfCheck(await checkFunctions(functions));
		for (const rules of failing) {
			const {total} = scoreOf({...check, tests: testsFailing(rules)}, defaultRubric);
			t.true(isInRange({total, atStake: 0}, kind), `${total}`);
		}
	});
const slip = name => withSlip(slips.find(each => each.name === name));

ranged('the answer', rightSolutions.get('answer'), 'right', none);
for (const name of ['one-weight-too-few', 'last-in-first-out', 'ageing-moves-every-task']) {
	ranged(name, slip(name), 'subtle slip', none, /R3|R5/);
}

for (const name of ['bit-never-cleared', 'bitmap-is-not-shifted', 'no-ageing', 'woken-tasks-get-weight-0']) {
	ranged(name, slip(name), 'slip', none, every);
}

for (const policy of otherPolicies) {
	ranged(policy.name, withSlip(policy), 'other policy', none, every);
}

for (const placeholder of ['BUG();', 'printk_deferred("todo");']) {
	ranged(
		`${placeholder} in each function`,
		exercise.replaceAll('\tTO_WRITE();', placeholder),
		'nothing written',
		none,
	);
}

const peeking = exercise.replaceAll(/(\*p[^)]*\)\n\{\n)\tTO_WRITE\(\);/g, '$1printk_deferred("%d", p->pid);');
ranged('a print of the task in each function', peeking, 'nothing written', none);
ranged('the untouched starter', exercise, 'nothing written', none);
ranged('eight empty functions', exercise.replaceAll(/\tTO_WRITE\(\);\n/g, ''), 'nothing written', none);
