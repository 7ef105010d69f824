import type {ExecutionContext} from 'ava';
import type {GuestCase} from '../../case/case.js';
import type {Scene} from '../../case/scene.js';
import {number} from '../../guest/observations.js';
import {fitMistakes, type Observed} from '../../model/fit.js';
import {demand} from '../judges/assertions.js';
import {causes, orderCause} from '../judges/causes.js';
import {longSamples, misfit, rightVariants, yieldSamples, yieldTolerance} from '../judges/order.js';
import {assertComplete, longestWaitIn, turnLog} from '../judges/turn-log.js';

const judgeOrder = async (
	t: ExecutionContext,
	scene: Scene,
	observed: Observed[],
	how: keyof typeof rightVariants,
): Promise<void> => {
	// The picture is of the last sample, and its caption is the first line.
	const problems = [];
	for (const sample of observed.toReversed()) {
		problems.push(await misfit(sample, rightVariants[how], how === 'yielding' ? yieldTolerance : 1));
	}

	const seen = problems.filter(Boolean).join('\n');
	const {scenario, order = []} = observed.at(-1) ?? {};
	scene.evidence.turns = {tasks: scenario?.tasks ?? 0, order};
	const cause = orderCause(seen === '' ? [] : fitMistakes(observed), how);
	demand(t, scene, seen === '', {seen, cause, turn: problems[0] === undefined ? undefined : longestWaitIn(order)});
};

export const orderCases: GuestCase[] = [
	{
		rule: 'R5',
		title: 'in 100,000 turns of tasks that block, the waits are those that R2, R3, R5 and R6 give',
		async run(t, scene) {
			const observed = [];
			for (const sample of longSamples) {
				const log = await scene.observe('blocking', {call: 'futex', ...sample}, {...turnLog, ended: number});
				assertComplete(t, scene, log, sample.turns);
				const seen = `${sample.tasks - log.ended} of ${sample.tasks} tasks were woken and never ran`;
				demand(t, scene, log.ended === sample.tasks, {seen, cause: causes.lostTask});
				observed.push({scenario: {...sample, weights: scene.parameters.weights}, order: log.order});
			}

			await judgeOrder(t, scene, observed, 'blocking');
		},
	},
	{
		rule: 'R3',
		title: 'sched_yield() does nothing, or ends the turn and brings a new weight',
		async run(t, scene) {
			const observed = [];
			for (const sample of yieldSamples) {
				const log = await scene.observe('turns', {...sample, end: 'yield'}, turnLog);
				assertComplete(t, scene, log, sample.turns);
				const changes = log.order.filter((task, turn) => task !== log.order[turn - 1]).length;
				// A yield takes far less than a tick, so this is what slices alone bring.
				if (changes < sample.turns / Math.min(50, scene.parameters.slice * 4)) {
					scene.reading('sched_yield()', 'does nothing');
					return;
				}

				observed.push({scenario: {...sample, weights: scene.parameters.weights}, order: log.order});
			}

			scene.reading('sched_yield()', 'ends the turn');
			await judgeOrder(t, scene, observed, 'yielding');
		},
	},
];
