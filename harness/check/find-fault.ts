/** Runs all scenarios and experiments on one mix of the solution's functions and the answer's. */
import type {Parameters} from '../../kernel-patch/parameters.js';
import {turnCounts} from '../model/statistics.js';
import {runDriver, type Event, type Step} from './driver.js';
import {bitmapExperiment, costExperiment, drawExperiment, judgeHistogram, type Experiment} from './rule-experiments.js';
import {namesIn, type FunctionName} from './functions.js';
import {judgeSteps, type Judgement} from './model/index.js';
import {scenariosFor} from './scenarios.js';
import type {Program} from './program.js';
import type {Violation} from './violation.js';

export type Mix = {program: Program; parameters: Parameters; replaced: FunctionName[]};

export type Played = Judgement & {events: Event[]; steps: Step[]};

export type Fault = {
	violation: Violation;
	steps: Step[];
	/** The scenario that shows it. An experiment has none. */
	events?: Event[];
	/** Whether it also shows in another mix. */
	showsIn: (mix: Mix) => Promise<boolean>;
};

export const play = async ({program, parameters, replaced}: Mix, scenarios: Event[][]): Promise<Played[]> => {
	const {steps} = await runDriver(
		program,
		scenarios.map(events => ({events, replaced})),
	);
	return steps.map((each, index) => ({events: scenarios[index] ?? [], steps: each, ...judgeSteps(each, parameters)}));
};

export const faultOf = ({events, steps}: Played, violation: Violation): Fault => ({
	violation,
	steps,
	events,
	async showsIn(mix) {
		const [again] = await play(mix, [events]);
		return again?.violations.some(({step}) => step <= violation.step) ?? false;
	},
});

const runExperiment = async (experiment: Experiment, {program, replaced}: Mix): Promise<Fault | undefined> => {
	const runs = experiment.scenarios.map(events => ({events, replaced, withoutQueues: true}));
	const {steps} = await runDriver(program, runs);
	const violation = experiment.judge(steps);
	const showsIn = async (mix: Mix): Promise<boolean> => (await runExperiment(experiment, mix)) !== undefined;
	return violation && {violation, steps: steps.at(-1) ?? [], showsIn};
};

export const findDrawFault = async (mix: Mix): Promise<Fault | undefined> =>
	runExperiment(drawExperiment(mix.parameters), mix);

export type Findings = {
	fault?: Fault;
	picks: number;
	/** The functions that were called at all. */
	called: FunctionName[];
};

/** Tests all but aufair_draw(). Most faults show in the first few scenarios, so those run before the others. */
export const findFault = async (mix: Mix): Promise<Findings> => {
	const {parameters} = mix;
	const scenarios = scenariosFor(parameters);
	const played = await play(mix, scenarios.slice(0, 8));
	const hasFailed = (): boolean => played.some(({violations}) => violations.length > 0);
	const experiments = hasFailed() ? [] : [bitmapExperiment(parameters), costExperiment(parameters)];
	const [rest, ...faults] = await Promise.all([
		hasFailed() ? [] : play(mix, scenarios.slice(8)),
		...experiments.map(async experiment => runExperiment(experiment, mix)),
	]);
	played.push(...rest);

	const steps = played.flatMap(each => each.steps);
	const failed = played.find(({violations}) => violations.length > 0);
	const violation = failed?.violations[0];
	return {
		fault:
			failed && violation
				? faultOf(failed, violation)
				: (faults.find(Boolean) ?? (await undrawnFault(played, mix))),
		picks: steps.filter(({kind}) => kind === 'pick').length,
		called: namesIn(steps.reduce((mask, {called}) => mask | called, 0)),
	};
};

/** A solution that draws without aufair_draw() is judged by the weights that its tasks arrive with. */
const undrawnFault = async (played: Played[], mix: Mix): Promise<Fault | undefined> => {
	if (played.every(({undrawnWeights}) => undrawnWeights.length === 0)) {
		return undefined;
	}

	const {parameters} = mix;
	const visits = Array.from({length: 2000}, (): Event[] => [{kind: 'wake'}, {kind: 'leave'}]).flat();
	const runs = Array.from({length: Math.ceil(parameters.weights / 50)}, (_, seed): Event[] => [
		{kind: 'seed', task: seed},
		{kind: 'preempt'},
		...visits,
	]);
	const weights = (await play(mix, runs)).flatMap(({undrawnWeights}) => undrawnWeights);
	const violation = judgeHistogram(turnCounts(weights, parameters.weights), ['aufair_arrive']);
	return violation && {violation, steps: [], showsIn: async () => true};
};
