/** Puts the verdicts of a check into words, for the terminal and for the page. */
import type {Verdict} from '../results/results.js';
import {describeRule} from '../rules.js';
import type {Fault} from './explain.js';
import type {FunctionVerdict, Verdicts} from './function-verdicts.js';
import {listOf, type FunctionName} from './functions.js';

export type Finding = {status: Verdict['status']; text: string; fault?: Fault; advice?: string};

/** One for each function, and one for a failure that no single function explains. */
export const findingsIn = (verdicts: Verdicts): Finding[] => {
	const {functions, unplaced} = verdicts;
	return [
		...functions.map((verdict, index) => findingOn(verdict, functions.slice(0, index))),
		...(unplaced ? [{...faultFinding('No single function', unplaced), advice: whereToLook(verdicts)}] : []),
	];
};

export const totalOf = (verdicts: Verdicts): string => {
	const {functions, picks, passedAs} = verdicts;
	if (passedAs?.replaced.length === 0) {
		return `All ${functions.length} functions are right, in ${picks.toLocaleString('en')} picks.`;
	}

	const right = functions.filter(each => each.status === 'right' || each.status === 'unneeded').length;
	const open = openIn(verdicts).length;
	return `${right} of ${functions.length} functions are right${open > 0 ? `, and ${open} without a verdict` : ''}.`;
};

const findingOn = (verdict: FunctionVerdict, earlier: FunctionVerdict[]): Finding => {
	const sharedWith = earlier.find(each => each.status === 'wrong' && each.alternatives.includes(verdict.name));
	const name = `${verdict.name}()`;
	switch (verdict.status) {
		case 'right':
			return {status: 'passed', text: name};
		case 'unneeded':
			return {status: 'passed', text: `${name} is never called, and the rest does without it.`};
		case 'unwritten':
			return {
				status: 'failed',
				text: `${name} is still to be written. The comment above it says what it must do.`,
			};
		case 'open':
			return {status: 'skipped', text: `${name} has no verdict: it was seen neither to work nor to fail.`};
		case 'wrong':
			return sharedWith === undefined
				? faultFinding(listOf([verdict.name, ...verdict.alternatives], 'disjunction'), verdict)
				: {status: 'failed', text: `${name} does not fit ${sharedWith.name}(). Mending either is enough.`};
	}
};

const faultFinding = (who: string, fault: Fault): Finding => ({
	status: 'failed',
	text: `${who}: ${titleOf(fault.rule)}`,
	fault,
});

/** The check counts a pick of no task under T1, whose usual name would not tell a student that. */
const titleOf = (rule: string): string => (rule === 'T1' ? 'Every task is served (T1)' : describeRule(rule));

const openIn = ({functions}: Verdicts): FunctionName[] =>
	functions.filter(({status}) => status === 'open').map(({name}) => name);

const whereToLook = (verdicts: Verdicts): string =>
	verdicts.passedAs === undefined
		? 'It fails even with right functions in place of yours, so look at your other code too.'
		: `Look in ${listOf(openIn(verdicts))}. With right versions of all that are not ticked, the rest passes.`;
