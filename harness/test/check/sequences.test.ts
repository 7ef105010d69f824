import test from 'ava';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {checkSolution} from '../../check/index.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {rightSolutions, solutionWith} from '../../tools/mutants/starter/solutions.js';

const sequencesOf = async (functions, weights = 100) => {
	const solution = solutionWith(functions, await lineOf('6.12'), {weights, slice: 100, policy: 8});
	return (await checkSolution(solution, await openSandbox(), undefined, {withSequences: true})).sequences;
};

for (const [name, functions] of rightSolutions) {
	test.serial(`in the sample run of ${name}, each task's list fits a weight that the rules give it`, async t => {
		const [{steps, failure}, ...more] = await sequencesOf(functions, 10);
		t.deepEqual([failure, more], [undefined, []]);
		t.regex(steps.map(({reason}) => reason).join(), /\(R5\)\. It ties[^]*\(R6\)/);
		const direction = name === 'zero-falls' ? -1 : 1;
		for (const {zero, tasks} of steps.map(({after}) => after)) {
			for (const {list, byRules} of tasks.filter(task => task.byRules !== 'has the turn')) {
				const weights = byRules.match(/\d+/g).map(Number);
				const weight = (((direction * (list - zero)) % 10) + 10) % 10;
				t.true(weight >= weights[0] && weight <= weights.at(-1), `${byRules}, in list ${list} from ${zero}`);
			}
		}
	});
}

test.serial('a right run that takes other steps is still shown event by event', async t => {
	const [{steps, rightTitle}] = await sequencesOf(
		rightSolutions.get('zero-falls').replace('ticks_left <= 0', 'ticks_left < 0'),
	);
	t.regex(rightTitle, /^With a right aufair_(tick|pick)\(\)$/);
	t.is(steps.at(-1).text, '100 ticks pass.');
	t.is(steps.at(-1).right.text, '100 ticks pass. The last one asks for a pick.');
});
