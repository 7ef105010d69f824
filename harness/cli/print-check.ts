import {findingsIn, totalOf, type Finding} from '../check/findings.js';
import type {CheckResult} from '../check/index.js';
import type {Solution} from '../check/solution.js';
import {printable} from '../printable.js';
import {indented, markOf} from './print-verdicts.js';

/** What `aufair check` prints: the warnings, a line for each function, each fault in full, and the total. */
export const describeCheck = (solution: Solution, result: CheckResult): string => {
	if (result.status === 'not checked') {
		const reason = printable(result.reason);
		return `${solution.classFile.path} is not checked. ${reason}\n\n\`aufair test --rules\` judges it in a kernel.`;
	}

	return [
		describeSolution(solution),
		...result.warnings.map(warning => printable(warning)),
		...findingsIn(result).map(finding => describeFinding(finding)),
		totalOf(result),
	].join('\n');
};

export const describeSolution = ({classFile, line, parameters: {weights, slice}}: Solution): string =>
	`${classFile.path}, on the starter of Linux ${line.name}, with ${weights} weights and a slice of ${slice} ticks`;

const describeFinding = ({status, text, fault, advice}: Finding): string => {
	const details = [fault?.explanation, advice].filter(each => each !== undefined);
	return [`${markOf(status)} ${text}`, ...details.map(each => indented(printable(each)))].join('\n');
};
