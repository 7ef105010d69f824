/** Tests of single rules that the scenarios cannot show. Each has the events of one run, and judges its steps. */
import type {Parameters} from '../../kernel-patch/parameters.js';
import {uniformityOf} from '../model/uniformity.js';
import {stopViolation} from './crashes.js';
import type {Event, Played, Step} from './driver.js';
import {nameOf, Violation} from './violation.js';

export type Experiment = {events: Event[]; withoutQueues?: boolean; judge: (played: Played) => Violation | undefined};

const count = (value: number): string => Math.round(value).toLocaleString('en');

/** The weights are in range (R2), even and independent (R3), and come from random32() (S6). */
export const drawExperiment = ({weights}: Parameters): Experiment => ({
	events: [{kind: 'draws'}],
	judge({steps}) {
		const {stop, draws: [outOfRange] = [], otherWords, randomWords, counts = []} = steps.at(-1) as Step;
		if (stop !== undefined) {
			return stopViolation(stop);
		}

		if (outOfRange !== undefined) {
			const from = randomWords > 0 ? ` after random32() gave ${(counts[0] ?? 0) >>> 0}` : '';
			return new Violation('R2', `It returns ${outOfRange.weight}${from}. The weights are 0 to ${weights - 1}.`);
		}

		const [histogram, differences] = [counts.slice(0, weights), counts.slice(weights)];
		const {draws} = uniformityOf(histogram);
		// One word can serve for several weights, but not for more than it has bits.
		if (otherWords > 0 || randomWords * 32 <= draws) {
			const source = otherWords > 0 ? 'another generator' : `${count(randomWords)} calls of random32()`;
			return new Violation('S6', `${count(draws)} weights came from ${source}.`);
		}

		const dependence = 'Each weight depends on the one before, so the weights are not random.';
		const isDependent = uniformityOf(differences).verdict === 'skewed';
		return judgeHistogram(histogram) ?? (isDependent ? new Violation('R3', dependence) : undefined);
	},
});

/** `histogram` says how often each weight came. */
const judgeHistogram = (histogram: number[]): Violation | undefined => {
	const {draws, verdict} = uniformityOf(histogram);
	const never = histogram.indexOf(0);
	if (never !== -1) {
		const others = histogram.filter(times => times === 0).length - 1;
		const more = others > 0 ? `, and neither did ${others} other${others === 1 ? '' : 's'}` : '';
		return new Violation('R2', `Weight ${never} never came in ${count(draws)} draws${more}.`);
	}

	const [rarest, commonest] = [Math.min(...histogram), Math.max(...histogram)];
	const message =
		`Of ${count(draws)} draws, weight ${histogram.indexOf(commonest)} came ${count(commonest)} times and ` +
		`weight ${histogram.indexOf(rarest)} came ${count(rarest)} times. ` +
		`Each should come about ${count(draws / histogram.length)} times.`;
	return verdict === 'skewed' ? new Violation('R3', message) : undefined;
};

/** A higher class holds the CPU while tasks arrive with these weights, so that the next pick sees them all. */
export const queueOf = (weights: number[]): Event[] => [
	{kind: 'preempt'},
	...weights.map((weight, task): Event => ({kind: 'wake', task, weight})),
];

export const picksIn = (steps: Step[]): Step[] => steps.filter(({kind}) => kind === 'pick');

/** Whether each arrival has drawn just the weight that it was meant to. */
export const arrivedWith = (steps: Step[], weights: number[]): boolean =>
	steps
		.filter(({kind}) => kind === 'wake')
		.map(({draws}) => draws.map(({weight}) => weight).join('+'))
		.join() === weights.join();

/** Tasks share a list exactly if they share a weight (S3). */
const listsExperiment = ({weights}: Parameters): Experiment => {
	const drawn = [0, 1, weights - 1, weights >> 1, 1, 0];
	return {
		events: queueOf(drawn),
		judge({steps}) {
			const lists = steps.flatMap(({queues}) => queues).findLast(({cpu}) => cpu === 0)?.listOf;
			const pairs = arrivedWith(steps, drawn)
				? drawn.flatMap((_, b) => drawn.map((__, a) => [a, b] as const))
				: [];
			const wrong = pairs.find(([a, b]) => (drawn[a] === drawn[b]) !== (lists?.get(a) === lists?.get(b)));
			const places = wrong?.map(
				task => `${nameOf(task)}, of weight ${drawn[task]}, is in list ${lists?.get(task)}.`,
			);
			return places && new Violation('S3', `There is not one list for each weight. ${places.join(' ')}`);
		},
	};
};

/** The search uses the bitmap (S5): it cannot find a task whose bit was cleared behind its back. */
const bitmapExperiment = (): Experiment => ({
	events: [...queueOf([1, 0]), {kind: 'hide'}, {kind: 'resume'}],
	judge({steps}) {
		const [pick] = picksIn(steps);
		const message =
			'The search does not use the bitmap. It still finds a task whose bit was cleared behind its back.';
		return arrivedWith(steps, [1, 0]) && pick?.result === 1 ? new Violation('S5', message) : undefined;
	},
});

const [few, many] = [10, 1000];

/** The class takes any number of tasks (R1), and a pick costs the same among many as among few (S4). */
const costExperiment = ({weights, slice}: Parameters): Experiment => {
	const among = (tasks: number): Event[] => [
		...queueOf(Array.from({length: tasks}, () => weights - 1)),
		{kind: 'resume'},
		{kind: 'ticks', ticks: slice, weight: weights - 1},
		{kind: 'block'},
	];
	return {
		events: [...among(few), ...among(many)],
		withoutQueues: true,
		judge({steps, isComplete}) {
			const {stop} = steps.at(-1) as Step;
			const picks = picksIn(steps);
			if (!isComplete || picks.some(({result}) => result < 0)) {
				const what = stop === undefined ? 'A pick returns no ready task.' : stopViolation(stop).message;
				return new Violation('R1', `${what} That happens with up to ${count(many)} ready tasks.`);
			}

			const mostBlocks = (some: Step[]): number => Math.max(...some.map(({blocks}) => blocks));
			const [cheap, dear] = [mostBlocks(picks.filter(({event}) => event < among(few).length)), mostBlocks(picks)];
			const message =
				`A pick takes ${count(cheap)} steps among ${few} tasks, and ${count(dear)} among ${count(many)}. ` +
				'Look for a loop over the waiting tasks.';
			// A loop over the tasks takes at least one basic block for each.
			return dear - cheap >= many - 2 * few ? new Violation('S4', message) : undefined;
		},
	};
};

export const queueExperiments = (parameters: Parameters): Experiment[] => [
	listsExperiment(parameters),
	bitmapExperiment(),
	costExperiment(parameters),
];
