/** Tells another policy, such as round robin or a lottery, from AUFAIR with a mistake. */
import {runDriver, type Event, type Step} from './driver.js';
import type {Mix} from './find-fault.js';
import {placesIn} from './model/structure.js';
import {queueOf} from './rule-experiments.js';

const [trials, tasks] = [24, 4];

/**
 * Resolves to the evidence that weights do not decide who runs. Only the first choice between different weights counts
 * in each trial, when mistakes in ageing and in wrapping round have not yet had an effect. A crash is no evidence.
 */
export const findOtherPolicy = async ({program, parameters: {weights, slice}}: Mix): Promise<string | undefined> => {
	const weightOf = (rank: number): number => Math.floor((weights * (1 + (rank % tasks))) / (tasks + 2));
	const scenarios = Array.from({length: weights < 12 ? 0 : trials}, (_, trial): Event[] => {
		const ranks = Array.from({length: tasks}, (_, task) => trial + task * (trial % 8 < 4 ? 1 : 3));
		const slices = ranks.map((rank): Event => ({kind: 'ticks', ticks: slice, weight: weightOf(rank)}));
		return [
			{kind: 'seed', task: trial},
			...queueOf(ranks.map(rank => weightOf(rank))),
			{kind: 'resume'},
			...slices,
			...slices,
		];
	});
	const {steps} = await runDriver(
		program,
		[[{kind: 'draws' as const}], ...scenarios].map(events => ({events, replaced: []})),
	);
	const [draws = [], ...runs] = steps;
	const working = runs.filter(run => servesSeveral(run));
	if (working.length < trials / 2) {
		return undefined;
	}

	const choices = working.flatMap(run => firstChoiceIn(run, weights) ?? []);
	const drawn = draws.at(-1)?.counts?.slice(0, weights) ?? [];
	const isConstant = drawn.filter(Boolean).length === 1 && working.flat().some(step => step.draws.length > 0);
	if (choices.length === 0 || isConstant) {
		return 'All waiting tasks have the same weight, or none.';
	}

	const right = choices.filter(Boolean).length;
	return right < 0.9 * choices.length
		? `The lowest weight won only ${right} of ${choices.length} picks from a new queue.`
		: undefined;
};

const servesSeveral = (steps: Step[]): boolean => {
	const picked = steps.filter(({kind}) => kind === 'pick').map(({result}) => result);
	return steps.every(({stop}) => stop === undefined) && picked.every(task => task >= 0) && new Set(picked).size > 1;
};

/** Whether the first pick among different weights took the lowest. The task that has just run does not compete. */
const firstChoiceIn = (steps: Step[], weights: number): boolean | undefined => {
	let waiting = new Map<number, {weight: number}>();
	let last: number | undefined;
	for (const {kind, result, queues} of steps) {
		const offered = [...waiting].filter(([task]) => task !== last).map(([, {weight}]) => weight);
		if (kind === 'pick' && result !== last && new Set(offered).size > 1) {
			return waiting.get(result)?.weight === Math.min(...offered);
		}

		last = kind === 'pick' ? result : last;
		const queue = queues.find(({cpu}) => cpu === 0);
		waiting = queue ? placesIn(queue, weights) : waiting;
	}

	return undefined;
};
