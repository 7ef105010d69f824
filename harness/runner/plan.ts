import {highestSeed} from '../../qemu/command-line/qemu-arguments.js';
import {titleOf, type GuestCase} from '../test-case/definition.js';
import type {Selection} from '../test-case/settings.js';
import {selectCases} from '../suite/index.js';

export type PlannedTest = {title: string; entry: GuestCase; seed: number};

/** The tests of a run, in order. `aufair test` and ava both compute this list, so that a missing result is noticed. */
export const planOf = (settings: Selection & {repeat: number; seed: number; first?: string[]}): PlannedTest[] => {
	const {first = []} = settings;
	const rank = (entry: GuestCase): number => [...first, titleOf(entry)].indexOf(titleOf(entry));
	const cases = selectCases(settings).sort((a, b) => rank(a) - rank(b));
	const round = (number: number): PlannedTest[] => {
		const suffix = settings.repeat > 1 ? ` (round ${number})` : '';
		const seed = (settings.seed + number - 1) % (highestSeed + 1);
		return cases.map(entry => ({entry, title: titleOf(entry) + suffix, seed}));
	};

	return Array.from({length: settings.repeat}, (_, index) => round(index + 1)).flat();
};
