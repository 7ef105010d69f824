import test from 'ava';
import pLimit from 'p-limit';
import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {compileSolution} from '../../check/compile.js';
import {ownCode} from '../../check/driver.js';
import {drawExperiment, queueExperiments} from '../../check/experiments.js';
import {judgeFunctions} from '../../check/function-verdicts.js';
import {play, runCompletely} from '../../check/trials.js';
import {withProgramFolder} from '../../host/folders.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {slips} from '../../tools/mutants/starter/slips.js';
import {rightSolutions, solutionWith} from '../../tools/mutants/starter/solutions.js';

const pairsPerSolution = Number(process.env.AUFAIR_SLIP_PAIRS ?? 2);
const parameters = {weights: 100, slice: 100, policy: 8};
const limit = pLimit(2);

/** Slips that fit any solution: a statement at the start of one function. */
const firstStatements = [
	['aufair_draw', 'if (random32() % 50 == 0) return 7;'],
	['aufair_add', 'weight /= 2;'],
	['aufair_add', 'if (weight == AUFAIR_NB_WEIGHTS - 1) return;'],
	['aufair_del', 'BUG_ON(p->pid == 3);'],
	['aufair_del', 'if (p->pid == 2) return;'],
	['aufair_take_next', 'while (aq->nr_running == 4) cpu_relax();'],
	['aufair_take_next', 'if (aq->nr_running == 3) aq->zero = (aq->zero + 50) % AUFAIR_NB_WEIGHTS;'],
	['aufair_arrive', 'if (aq->nr_running == 5) return;'],
	['aufair_leave', 'if (aq->turn != p) return;'],
	['aufair_pick', 'if (aq->nr_running == 3 && aq->turn) return aq->turn;'],
	['aufair_tick', 'if (p->pid == 2) return false;'],
];

const slipsFor = solution => [
	...slips.filter(slip => slip.solution === solution && !slip.isAmbiguous),
	...firstStatements.map(([name, statement]) => ({
		name: `${name}() begins with ${statement}`,
		function: name,
		edits: [[new RegExp(String.raw`^static .*\b${name}\([^{]*\{\n`, 'm'), `$&\t${statement}\n`]],
	})),
];

const pairsFor = (solution, seed) => {
	const random = xoroshiro128plus(seed);
	random.jump();
	const oneOf = items => items[uniformInt(random, 0, items.length - 1)];
	return Array.from({length: pairsPerSolution}, () => {
		const first = oneOf(slipsFor(solution));
		return [first, oneOf(slipsFor(solution).filter(slip => slip.function !== first.function))];
	});
};

const holdsRules = async (t, program, slipped) => {
	const {functions, passedAs, unplaced} = await judgeFunctions(program);
	t.log(functions.map(({name, status}) => `${name}: ${status}`).join(', '));

	const credited = functions.filter(({status}) => status === 'right').map(({name}) => name);
	const run = await runCompletely(program, passedAs);
	t.deepEqual(run.failures, [], 'the run that earns the credit passes');
	for (const name of credited) {
		t.true(run.called.includes(name) && !passedAs.replaced.includes(name), `${name} has worked in that run`);
		t.false(slipped.includes(name), `${name} has a slip, and is called right`);
	}

	const blamed = functions.filter(({status}) => status === 'wrong');
	for (const {name, alternatives} of blamed) {
		const hasSlip = [name, ...alternatives].some(each => slipped.includes(each));
		t.true(hasSlip, `${name} has no slip, and is blamed`);
	}

	const experiments = [drawExperiment(parameters), ...queueExperiments(parameters)];
	for (const {events, rule} of [...blamed, ...(unplaced ? [unplaced] : [])]) {
		const trial = experiments.find(each => JSON.stringify(each.events) === JSON.stringify(events)) ?? {events};
		const [{violation}] = await play(program, [trial], [ownCode]);
		t.is(violation?.rule, rule, 'what is shown happens with nothing replaced');
	}
};

for (const [seed, [solution, right]] of [...rightSolutions].entries()) {
	for (const [index, pair] of pairsFor(solution, seed).entries()) {
		const names = pair.map(({name}) => name).join(' + ');
		test(`credit and blame follow the evidence in ${solution} ${index + 1}: ${names}`, t =>
			limit(withProgramFolder, async folder => {
				const text = pair.flatMap(({edits}) => edits).reduce((code, edit) => code.replace(...edit), right);
				const wrong = solutionWith(text, await lineOf('6.12'), parameters);
				const program = await compileSolution(wrong, {sandbox: await openSandbox(), folder});
				await holdsRules(
					t,
					program,
					pair.map(slip => slip.function),
				);
			}));
	}
}
