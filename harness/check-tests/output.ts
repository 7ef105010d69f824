/** Reads what a test has printed. */
import {stripVTControlCharacters} from 'node:util';

const success = /(?<![a-z])(pass(ed)?|ok|success(ful)?)(?![a-z])|[✓✔✅]/i;

export const plainText = (output: string): string =>
	stripVTControlCharacters(output).replaceAll(/[^\P{Cc}\n\t\r]/gu, '?');

/** Returns the first line that reports a failure. */
export const failureLineIn = (output: string): string | undefined =>
	/^[ \t]*((FAIL|not ok).*)/m.exec(output)?.[1]?.trim();

/** Whether the output has figures, and no word of a verdict. */
export const hasOnlyFigures = (output: string): boolean => /\d/.test(output) && !success.test(output);

/** Keeps the start and the end of a long output. */
export const excerptOf = (output: string, size = 6000): string =>
	output.length <= 2 * size
		? output
		: `${output.slice(0, size)}\n[${output.length - 2 * size} characters left out]\n${output.slice(-size)}`;
