import type {Parameters} from '../../../kernel-patch/parameters.js';
import type {SequenceStep} from '../../results/sequence.js';
import {describeStep, hasSeveralCpus} from '../describe-step.js';
import type {Step} from '../driver.js';
import {reasonFor} from './reason.js';
import {momentsOf, viewOf, type Moment} from './views.js';

type Context = {
	parameters: Parameters;
	/** The CPU whose queue shows what is wrong with the last step, if that is not the CPU of the step. */
	faultyCpu?: number;
	/** The steps of the same events with right functions. */
	rightSteps?: Step[];
};

/** Leaves out the boot, unless nothing follows it. */
export const sequenceSteps = (steps: Step[], {parameters, faultyCpu, rightSteps = []}: Context): SequenceStep[] => {
	const withCpu = hasSeveralCpus(steps);
	const [own, right] = [momentsOf(steps, parameters), momentsOf(rightSteps, parameters)];
	const reached = own.map(moment => right.findLastIndex(other => isNoLater(other, moment)));
	const shown = own.map((moment, index): SequenceStep => {
		const {step} = moment;
		const cpu = moment === own.at(-1) ? (faultyCpu ?? step.cpu) : step.cpu;
		const before = own[index - 1];
		const rightNow = right[reached[index] ?? -1];
		const rightSince = rightSteps.slice((reached[index - 1] ?? -1) + 1, (reached[index] ?? -1) + 1);
		return {
			text: describeStep(step, withCpu),
			reason: reasonFor(step, before?.byRules?.[cpu], moment.byRules?.[cpu]),
			before: viewOf(before, {cpu, withCpu, step}),
			after: step.stop ? undefined : viewOf(moment, {cpu, withCpu, step}),
			right: rightNow && {
				text: rightSince.map(each => describeStep(each, withCpu)).join('\n') || 'Nothing happens.',
				after: viewOf(rightNow, {cpu, withCpu, step: rightSince.at(-1)}),
			},
		};
	});
	return shown.length > 1 ? shown.slice(1) : shown;
};

/** Two runs of the same events may take different numbers of steps for one, so they are compared event by event. */
const isNoLater = (a: Moment, b: Moment): boolean => (a.step.event - b.step.event || a.inEvent - b.inEvent) <= 0;
