import {answer} from '../../kernel-patch/templates/class.js';
import {bodiesIn, functionNames} from '../check/functions.js';

/** The answer's names that a student may choose freely. All others are the kernel's, the starter's or C's. */
const freeNames = new Set([
	'aq',
	'p',
	'weight',
	'index',
	'last',
	'lists',
	'bitmap',
	'zero',
	'turn',
	'node',
	'ticks_left',
]);

const tokensOf = (code = ''): string[] => code.match(/\w+|\S/g) ?? [];

/** Whether the eight functions are those that `aufair patch` prints, but for names, comments and spacing. */
export const equalsShippedAnswer = (source: string): boolean => {
	const [theirs, ours] = [bodiesIn(source), bodiesIn(answer)];
	return functionNames.every(name => {
		const [given, expected] = [tokensOf(theirs.get(name)), tokensOf(ours.get(name))];
		const isRenamed = (token: string, index: number): boolean =>
			freeNames.has(token) && given.indexOf(given[index] ?? '') === expected.indexOf(token);
		return (
			given.length === expected.length &&
			expected.every((token, index) => token === given[index] || isRenamed(token, index))
		);
	});
};
