/** Reads what a test has printed. */
import {stripVTControlCharacters} from 'node:util';

const failure = /(?<![a-z])fail(ed|ure|ures)?(?![a-z])|^\s*not ok\b|^\W*error\b|[✗✘❌]/i;
const success = /(?<![a-z])(pass(ed)?|ok|success(ful)?)(?![a-z])|[✓✔✅]/i;

/** Counts of zero, and words that explain what a failure would be. */
const harmless = [
	/(?<![\w.])(0|no)\s+(\w+\s+)?fail\w*/gi,
	/fail\w*(\s+\w+)?\s*[:=(]?\s*0\s*(?=$|[,;)|\]]|(out of|of|\/)\s*\d+( tests)?\W*$|\w+\s*[:=]|passed|skipped)/gi,
	/pass(ed)?\s*(\/|or)\s*fail(ed)?/gi,
	/fail\w*\s+(if|when|unless|means|below|above|as expected)\b/gi,
	/\b(should|must|to|not|would|will|expected)\s+fail\w*/gi,
];

/** A line that begins or ends with a verdict of success may speak of a call that failed as it should. */
const isPassLine = (line: string): boolean =>
	/^\W*(PASS(ED)?|OK|ok)\b(?!\W*\d+\W+fail)|\b(PASS(ED)?|OK)\W*$/.test(line);

const saysFailure = (line: string): boolean => {
	const rest = harmless.reduce((text, pattern) => text.replaceAll(pattern, ''), line);
	return failure.test(rest) && (/FAIL/.test(rest) || !isPassLine(line));
};

const linesOf = (output: string): string[] => output.split(/[\r\n]+/).map(line => line.slice(0, 1000));

export const plainText = (output: string): string =>
	stripVTControlCharacters(output).replaceAll(/[^\P{Cc}\n\t\r]/gu, '?');

/** Returns the first line that reports a failure. */
export const failureLineIn = (output: string): string | undefined =>
	linesOf(output)
		.find(line => failure.test(line) && saysFailure(line))
		?.trim();

/** Whether the output has figures, and no word of a verdict. */
export const hasOnlyFigures = (output: string): boolean => /\d/.test(output) && !success.test(output);

/** Keeps the start and the end of a long output. */
export const excerptOf = (output: string, size = 6000): string =>
	output.length <= 2 * size
		? output
		: `${output.slice(0, size)}\n[${output.length - 2 * size} characters left out]\n${output.slice(-size)}`;
