/** Tests of single rules that the scenarios cannot show. Each gives the runs that it needs, and judges their steps. */
import type {Parameters} from '../../kernel-patch/parameters.js';
import {uniformityOf} from '../model/uniformity.js';
import type {Event, Step} from './driver.js';
import type {FunctionName} from './functions.js';
import {stopViolation} from './crashes.js';
import {Violation} from './violation.js';

export type Experiment = {scenarios: Event[][]; judge: (runs: Step[][]) => Violation | undefined};

const drawing: FunctionName[] = ['aufair_draw'];
const count = (value: number): string => Math.round(value).toLocaleString('en');

/** The weights are in range (R2), even and independent (R3), and come from random32() (S6). */
export const drawExperiment = ({weights}: Parameters): Experiment => ({
	scenarios: [[{kind: 'draws'}]],
	judge([steps = []]) {
		const step = steps.at(-1) as Step;
		const {stop, outOfRange, word = 0, otherWords = 0, randomWords, counts = []} = step;
		if (stop !== undefined) {
			return stopViolation(step);
		}

		if (outOfRange !== undefined) {
			const from = randomWords + word > 0 ? ` after random32() gave ${word}` : '';
			return new Violation(
				'R2',
				drawing,
				`It returns ${outOfRange}${from}. The weights are 0 to ${weights - 1}.`,
			);
		}

		const [histogram, differences] = [counts.slice(0, weights), counts.slice(weights)];
		const {draws} = uniformityOf(histogram);
		// One word can serve for several weights, but not for more than it has bits.
		if (otherWords > 0 || randomWords * 32 < draws) {
			const source = otherWords > 0 ? 'another generator' : `${count(randomWords)} calls of random32()`;
			return new Violation('S6', drawing, `${count(draws)} weights came from ${source}.`);
		}

		const dependence = 'Each weight depends on the one before, so the weights are not random.';
		const isDependent = uniformityOf(differences).verdict === 'skewed';
		return (
			judgeHistogram(histogram, drawing) ?? (isDependent ? new Violation('R3', drawing, dependence) : undefined)
		);
	},
});

/** `histogram` says how often each weight came. */
export const judgeHistogram = (histogram: number[], suspects: FunctionName[]): Violation | undefined => {
	const {draws, verdict} = uniformityOf(histogram);
	const expected = draws / histogram.length;
	const never = histogram.indexOf(0);
	if (never !== -1 && expected >= 20) {
		const others = histogram.filter(times => times === 0).length - 1;
		const more = others > 0 ? `, and neither did ${others} other${others === 1 ? '' : 's'}` : '';
		return new Violation('R2', suspects, `Weight ${never} never came in ${count(draws)} draws${more}.`);
	}

	const [rarest, commonest] = [Math.min(...histogram), Math.max(...histogram)];
	const message =
		`Of ${count(draws)} draws, weight ${histogram.indexOf(commonest)} came ${count(commonest)} times and ` +
		`weight ${histogram.indexOf(rarest)} came ${count(rarest)} times. ` +
		`Each should come about ${count(expected)} times.`;
	return verdict === 'skewed' ? new Violation('R3', suspects, message) : undefined;
};

/** A higher class holds the CPU while tasks arrive with these weights, so that the first pick sees them all. */
export const queueOf = (weights: number[]): Event[] => [
	{kind: 'preempt'},
	...weights.map((weight, task): Event => ({kind: 'wake', task, weight})),
];

const picksIn = (steps: Step[] = []): Step[] => steps.filter(({kind}) => kind === 'pick');

/** The search uses the bitmap (S5): it cannot find a task whose bit was cleared behind its back. */
export const bitmapExperiment = ({weights}: Parameters): Experiment => ({
	scenarios:
		weights < 8 ? [] : [[...queueOf([2, 5, 7]), {kind: 'clear-bit', task: 1}, {kind: 'resume'}, {kind: 'block'}]],
	judge([steps]) {
		const [first, second] = picksIn(steps);
		const isDrawnElsewhere = steps?.some(({randomWords}) => randomWords > 0);
		const message =
			'The search does not use the bitmap. With the bit of a list cleared behind its back, it still finds the ' +
			'task in that list.';
		return first?.result === 0 && second?.result === 1 && second.stop === undefined && !isDrawnElsewhere
			? new Violation('S5', ['aufair_take_next', 'aufair_pick'], message)
			: undefined;
	},
});

const [few, many] = [10, 1000];

/** The class takes any number of tasks (R1), and a pick costs the same among many as among few (S4). */
export const costExperiment = ({weights, slice}: Parameters): Experiment => ({
	scenarios: [few, many].map(tasks => [
		...queueOf(Array.from({length: tasks}, () => weights - 1)),
		{kind: 'resume'},
		{kind: 'ticks', ticks: slice, weight: weights - 1},
		{kind: 'block'},
	]),
	judge([amongFew, amongMany = []]) {
		const last = amongMany.at(-1) as Step;
		if (last.stop !== undefined || picksIn(amongMany).some(({result}) => result < 0)) {
			const {suspects, message} = stopViolation(last);
			const what = last.stop === undefined ? 'A pick returns no task.' : message;
			return new Violation('R1', suspects, `${what} That happens with up to ${count(many)} ready tasks.`);
		}

		const [cheap = 0, dear = 0] = [amongFew, amongMany].map(steps =>
			Math.max(...picksIn(steps).map(({blocks}) => blocks)),
		);
		const message =
			`A pick takes ${count(cheap)} steps among ${few} tasks, and ${count(dear)} among ${count(many)}. ` +
			'Look for a loop over the waiting tasks.';
		// A loop over the tasks takes at least one basic block for each.
		return dear - cheap >= many - few
			? new Violation('S4', ['aufair_take_next', 'aufair_pick'], message)
			: undefined;
	},
});
