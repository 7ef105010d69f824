import test from 'ava';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {findingsOfCheck} from '../../grade/findings.js';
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

// The check runs for real. The guest's verdicts are the best and the worst that each kind can get, and
// `npm run mutants` holds the same ranges with real ones.
const ranged = (name, functions, kind, ...failing) =>
	test.serial(`${name} scores as "${kind}"`, async t => {
		const check = findingsOfCheck(await checkFunctions(functions));
		for (const rules of failing) {
			const total = totalOf({...check, tests: testsFailing(rules)});
			t.true(isInRange(total, kind), `${total}`);
		}
	});
const slip = name => withSlip(slips.find(each => each.name === name));

ranged('the answer', rightSolutions.get('answer'), 'right', none);
for (const name of ['one-weight-too-few', 'last-in-first-out', 'ageing-moves-every-task']) {
	ranged(name, slip(name), 'subtle slip', none, /R3|R5/);
}

for (const name of ['bit-never-cleared', 'no-ageing', 'woken-tasks-get-weight-0']) {
	ranged(name, slip(name), 'slip', none, every);
}

for (const policy of otherPolicies) {
	ranged(policy.name, withSlip(policy), 'other policy', none, every);
}

ranged('the untouched starter', exercise, 'nothing written', none);
ranged('eight empty functions', exercise.replaceAll(/\tTO_WRITE\(\);\n/g, ''), 'nothing written', none);
