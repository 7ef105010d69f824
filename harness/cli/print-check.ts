import type {Fault} from '../check/explain.js';
import type {FunctionVerdict} from '../check/function-verdicts.js';
import {listOf} from '../check/functions.js';
import type {Checked, CheckResult} from '../check/index.js';
import type {Solution} from '../check/solution.js';
import {printable} from '../printable.js';
import {describeRule} from '../rules.js';
import {indented, markOf} from './print-verdicts.js';

/** What `aufair check` prints: the warnings, a line for each function, each fault in full, and the total. */
export const describeCheck = (
	{classFile, line, parameters: {weights, slice}}: Solution,
	result: CheckResult,
): string => {
	if (result.status === 'not checked') {
		const reason = printable(result.reason);
		return `${classFile.path} is not checked. ${reason}\n\n\`aufair test --rules\` judges it in a kernel.`;
	}

	const {functions, warnings, unplaced} = result;
	const numbers = `${weights} weights and a slice of ${slice} ticks`;
	const open = functions.filter(({status}) => status === 'open').map(({name}) => name);
	return [
		`${classFile.path}, on the starter of Linux ${line.name}, with ${numbers}`,
		...warnings.map(warning => printable(warning)),
		...functions.map((verdict, index) => describeFunction(verdict, functions.slice(0, index))),
		...(unplaced === undefined ? [] : [describeFault('No single function', unplaced), whereToLook(open, result)]),
		totalOf(result, open.length),
	].join('\n');
};

const describeFunction = (verdict: FunctionVerdict, earlier: FunctionVerdict[]): string => {
	const sharedWith = earlier.find(each => each.status === 'wrong' && each.alternatives.includes(verdict.name));
	const name = `${verdict.name}()`;
	switch (verdict.status) {
		case 'right':
			return `${markOf('passed')} ${name}`;
		case 'unneeded':
			return `${markOf('passed')} ${name} is never called, and the rest does without it.`;
		case 'unwritten':
			return `${markOf('failed')} ${name} is still to be written. The comment above it says what it must do.`;
		case 'open':
			return `${markOf('skipped')} ${name} has no verdict: it was seen neither to work nor to fail.`;
		case 'wrong':
			return sharedWith === undefined
				? describeFault(listOf([verdict.name, ...verdict.alternatives], 'disjunction'), verdict)
				: `${markOf('failed')} ${name} does not fit ${sharedWith.name}(). Mending either is enough.`;
	}
};

const describeFault = (who: string, {rule, explanation}: Fault): string =>
	`${markOf('failed')} ${who}: ${titleOf(rule)}\n${indented(printable(explanation))}`;

/** The check counts a pick of no task under T1, whose usual name would not tell a student that. */
const titleOf = (rule: string): string => (rule === 'T1' ? 'Every task is served (T1)' : describeRule(rule));

const whereToLook = (open: string[], {passedAs}: Checked): string =>
	indented(
		passedAs === undefined
			? 'It fails even with right functions in place of yours, so look at your other code too.'
			: `Look in ${listOf(open)}. With right versions of all that are not ticked, the rest passes.`,
	);

const totalOf = ({status, functions, picks}: Checked, open: number): string => {
	if (status === 'passed') {
		return `All ${functions.length} functions are right, in ${picks.toLocaleString('en')} picks.`;
	}

	const right = functions.filter(each => each.status === 'right' || each.status === 'unneeded').length;
	return `${right} of ${functions.length} functions are right${open > 0 ? `, and ${open} without a verdict` : ''}.`;
};
