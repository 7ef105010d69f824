/** Records the runs that the check's page shows. Each is of the solution's own code, with nothing replaced. */
import type {Sequence} from '../../results/sequence.js';
import {ownCode, type Event, type Mix} from '../driver.js';
import {examineFailure} from '../explain.js';
import {findingsIn} from '../findings.js';
import type {Verdicts} from '../function-verdicts.js';
import {listOf} from '../functions.js';
import type {Program} from '../program.js';
import {hasFailed, play, type Outcome} from '../trials.js';
import {sampleEvents} from './sample.js';
import {sequenceSteps} from './steps.js';

/** Resolves to the sequence of each fault that has one, or else to a sample run. */
export const recordSequences = async (program: Program, verdicts: Verdicts): Promise<Sequence[]> => {
	const faults = findingsIn(verdicts).flatMap(({text, fault}) => (fault?.hasSequence ? {title: text, ...fault} : []));
	const sample = {title: 'A sample run', events: sampleEvents(program.parameters), mendedBy: verdicts.passedAs};
	return Promise.all((faults.length > 0 ? faults : [sample]).map(async each => record(program, each)));
};

type Subject = {title: string; events: Event[]; mendedBy?: Mix};

const record = async (program: Program, {title, events, mendedBy}: Subject): Promise<Sequence> => {
	const {parameters} = program;
	const {weights} = parameters;
	const [own] = (await play(program, [{events, explains: true}], [ownCode])) as [Outcome];
	if (!hasFailed(own)) {
		return {title, weights, steps: sequenceSteps(own.steps, {parameters})};
	}

	const {steps, lines} = await examineFailure(program, own);
	const mended = await play(program, [own.trial], mendedBy ? [mendedBy] : []);
	const right = mended.find(each => !hasFailed(each));
	return {
		title,
		weights,
		steps: sequenceSteps(steps, {parameters, faultyCpu: own.violation.cpu, rightSteps: right?.steps}),
		failure: lines.join('\n'),
		rightTitle: right && titleOf(right.mix),
	};
};

const titleOf = ({replaced}: Mix): string =>
	replaced.length === 1 ? `With a right ${listOf(replaced)}` : `With ${replaced.length} right functions`;
