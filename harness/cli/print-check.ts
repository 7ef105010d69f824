import type {FunctionVerdict} from '../check/function-verdicts.js';
import type {CheckResult} from '../check/index.js';
import type {Solution} from '../check/solution.js';
import {printable} from '../printable.js';
import {describeRule} from '../rules.js';
import {indented, markOf} from './print-verdicts.js';

/** What `aufair check` prints: a line for each function, each fault in full, and the total. */
export const describeCheck = ({classFile, line}: Solution, result: CheckResult): string => {
	if (result.status === 'not checked') {
		const reason = printable(result.reason);
		return `${classFile.path} is not checked. ${reason}\n\n\`aufair test --rules\` judges it in a kernel.`;
	}

	const {functions, picks} = result;
	const right = functions.filter(({status}) => status === 'right').length;
	const total =
		right === functions.length
			? `All ${right} functions are right, in ${picks.toLocaleString('en')} picks.`
			: `${right} of ${functions.length} functions are right.`;
	const heading = `${classFile.path}, on the starter of Linux ${line.name}`;
	return [heading, ...functions.map(verdict => describeFunction(verdict)), total].join('\n');
};

const describeFunction = (verdict: FunctionVerdict): string => {
	const name = `${verdict.name}()`;
	switch (verdict.status) {
		case 'right':
			return `${markOf('passed')} ${name}`;
		case 'unwritten':
			return `${markOf('failed')} ${name} is still to be written. The comment above it says what it must do.`;
		case 'undecided':
			return `${markOf('skipped')} ${name} cannot be judged until the faulty functions work.`;
		case 'wrong':
			return `${markOf('failed')} ${name}: ${titleOf(verdict.rule)}\n${indented(printable(verdict.explanation))}`;
	}
};

/** The check counts a crash or a hang under T1, whose usual name would not tell a student that. */
const titleOf = (rule: string): string => (rule === 'T1' ? 'Every task is served (T1)' : describeRule(rule));
