import {answer, classSource, type ClassFrame} from './class.js';
import {text} from './text.js';

const blankResults: Record<string, string> = {int: '0', bool: 'false', '*': 'NULL'};

// Kernel style puts a function's braces in the first column, and nothing else's.
const blanks = answer.replaceAll(
	/(\w+|\*) ?aufair_\w+\([^()]*\)\n\{\n([^]*?)^\}/gm,
	(whole, type: string, body: string) => {
		const result = blankResults[type];
		return whole.replace(body, `\tTO_WRITE();\n${result === undefined ? '' : `\treturn ${result};\n`}`);
	},
);

/** The part that a student writes. */
export const exercise = text`
/* Remove each of these as you write its function. */
#define TO_WRITE()	WARN_ONCE(1, "%s() is still to be written\n", __func__)

${blanks}`;

const instructions = text`
 * Write the eight functions that say TO_WRITE(). The rest is done.
 * "aufair test --rules" judges the result.`;

/** Returns the class's source file with its eight functions left to write. */
export const starterSource = (frame: ClassFrame): string => classSource(frame, exercise, instructions);
