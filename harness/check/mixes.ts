/** Finds the fewest functions that must be replaced by right ones for the rest of a solution to pass. */
import {layouts, type Mix} from './driver.js';
import {functionNames, type FunctionName} from './functions.js';
import type {Program} from './program.js';
import {scenariosFor} from './scenarios.js';
import {hasFailed, play, runCompletely, type CompleteRun, type Trial} from './trials.js';

/**
 * Resolves to a passing run for each smallest set of replacements, in the first layout that fits it. `forced` are known
 * to be of no use. Each trial that a mix fails is tried first on all later ones, so that few need a complete run.
 */
export const findPassingMixes = async (
	program: Program,
	forced: FunctionName[],
	failed: Trial[],
): Promise<CompleteRun[]> => {
	// aufair_draw() depends on no other function, and so its own experiment has settled whether it is forced.
	const free = functionNames.filter(name => name !== 'aufair_draw' && !forced.includes(name));
	const sieves = [...failed.slice(0, 1), {events: scenariosFor(program.parameters).short.at(-1) ?? []}];
	for (let size = 0; size <= free.length; size++) {
		const sets = subsetsOf(free, size).map(subset => [...forced, ...subset]);
		const mixes = layouts.flatMap(layout => sets.map(replaced => ({replaced, layout})));
		const passed = await passingAmong(program, forced.length + size > 0 ? mixes : [], sieves);
		if (passed.length > 0) {
			return passed;
		}
	}

	return [];
};

const passingAmong = async (program: Program, mixes: Mix[], sieves: Trial[]): Promise<CompleteRun[]> => {
	const passed: CompleteRun[] = [];
	for (let [left, sifted] = [mixes, 0]; left[0] !== undefined;) {
		const sieve = sieves[sifted];
		if (sieve !== undefined) {
			const outcomes = await play(program, [sieve], left);
			left = outcomes.filter(each => !hasFailed(each)).map(({mix}) => mix);
			sifted++;
			continue;
		}

		const run = await runCompletely(program, left[0]);
		const [failure] = run.failures;
		left = left.slice(1).filter(({replaced}) => failure !== undefined || replaced !== run.mix.replaced);
		if (failure === undefined) {
			passed.push(run);
		} else {
			sieves.push(failure.trial);
		}
	}

	return passed;
};

const subsetsOf = <T>(items: T[], size: number): T[][] =>
	size === 0
		? [[]]
		: items.flatMap((item, index) => subsetsOf(items.slice(index + 1), size - 1).map(rest => [item, ...rest]));
