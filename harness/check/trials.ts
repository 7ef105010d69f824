/** Plays scenarios and experiments, on the solution's own code or on a mix, and judges each. */
import {runDriver, type Event, type Mix, type Played} from './driver.js';
import {queueExperiments, picksIn, type Experiment} from './experiments.js';
import {namesIn, type FunctionName} from './functions.js';
import {judgeSteps} from './model/index.js';
import type {Program} from './program.js';
import {scenariosFor} from './scenarios.js';
import {Violation} from './violation.js';

/** The model judges a scenario, and so any part of it. An experiment has its own judge. */
export type Trial = Experiment | {events: Event[]; explains?: boolean; judge?: undefined};

export type Outcome = Played & {trial: Trial; mix: Mix; violation?: Violation};

export type Failure = Outcome & {violation: Violation};

export const hasFailed = (outcome: Outcome): outcome is Failure => outcome.violation !== undefined;

/** Plays each trial on each mix. The outcomes of one trial come together. */
export const play = async (program: Program, trials: Trial[], mixes: Mix[]): Promise<Outcome[]> => {
	const runs = trials.flatMap(trial => mixes.map(mix => ({...trial, trial, mix})));
	const {played} = runs.length > 0 ? await runDriver(program, runs) : {played: []};
	return runs.map(({trial, mix}, index) => {
		const each = played[index] as Played;
		return {...each, ...judged(each, trial, program), mix};
	});
};

/** A scenario that has failed is cut off behind the event that shows it. */
const judged = (played: Played, trial: Trial, {parameters}: Program): Pick<Outcome, 'trial' | 'violation'> => {
	const {steps, isComplete} = played;
	const atEnd = (violation?: Violation): Violation | undefined =>
		violation && Object.assign(violation, {step: steps.length - 1});
	if (trial.judge !== undefined) {
		return {trial, violation: atEnd(trial.judge(played))};
	}

	const violation =
		judgeSteps(steps, parameters) ??
		(isComplete ? undefined : atEnd(new Violation('Crash', 'The run does not come to its end.')));
	const last = violation && steps[violation.step];
	return {trial: last ? {events: trial.events.slice(0, last.event + 1)} : trial, violation};
};

export type CompleteRun = {
	mix: Mix;
	/** If there are none, the run has passed. Those that are the easiest to read come first. */
	failures: Failure[];
	picks: number;
	/** The functions that were called at all. */
	called: FunctionName[];
};

/** Tests all but the evenness of the weights. It ends after the short scenarios if one of those fails. */
export const runCompletely = async (program: Program, mix: Mix): Promise<CompleteRun> => {
	const {parameters} = program;
	const {short, long} = scenariosFor(parameters);
	const playScenarios = async (scenarios: Event[][], experiments: Experiment[] = []): Promise<Outcome[]> =>
		play(program, [...scenarios.map(events => ({events})), ...experiments], [mix]);
	const outcomes = await playScenarios(short);
	if (!outcomes.some(each => hasFailed(each))) {
		const halves = [playScenarios(long.slice(0, 3)), playScenarios(long.slice(3), queueExperiments(parameters))];
		outcomes.push(...(await Promise.all(halves)).flat());
	}

	const steps = outcomes.flatMap(each => each.steps);
	return {
		mix,
		failures: outcomes.filter(each => hasFailed(each)).sort(easiestFirst),
		picks: picksIn(steps).length,
		called: namesIn(steps.reduce((mask, {called}) => mask | called, 0)),
	};
};

/**
 * An experiment has no sequence to show. A wrong pick between different weights (R5) says more than one at weight 0,
 * where a mistake in ageing looks like one in the order of a list.
 */
const easiestFirst = (a: Failure, b: Failure): number => {
	const rankOf = ({trial, violation}: Failure): number => (trial.judge ? 2 : Number(violation.rule === 'R6'));
	return rankOf(a) - rankOf(b) || a.violation.step - b.violation.step;
};
