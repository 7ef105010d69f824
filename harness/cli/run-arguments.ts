import {join} from 'shlex';
import {InputError} from '../errors.js';
import {isSource, requireProgram} from '../transfer/bring-program.js';

/** The words of `aufair run`: files of the host, if any, and then arguments or a command of the guest. */
export const splitRunArguments = (words: string[], line: string[]): {files: string[]; rest: string[]} => {
	const [first] = words;
	if (first === undefined) {
		throw new InputError('Nothing to run. Give `-- COMMAND` for a guest command, or a C file or host program.');
	}

	// The parser drops "--", and only its place tells a guest command from a host file.
	const dashes = line.indexOf('--');
	const before = words.slice(0, dashes === -1 ? words.length : words.length - (line.length - dashes - 1));
	if (before.length === 0) {
		return {files: [], rest: words};
	}

	const firstArgument = isSource(first) ? before.findIndex(word => !/\.[choaS]$/.test(word)) : 1;
	const files = firstArgument === -1 ? before : before.slice(0, firstArgument);
	const asCommand = join([
		'aufair',
		...optionsIn(dashes === -1 ? line : line.slice(0, dashes), before),
		'--',
		...words,
	]);
	for (const file of files) {
		requireProgram(file, isSource(first) ? '' : ` For a command of the guest, write: ${asCommand}`);
	}

	return {files, rest: words.slice(files.length)};
};

const optionsIn = (line: string[], operands: string[]): string[] => {
	const places = operands.map(operand => line.lastIndexOf(operand));
	return line.filter((_, place) => !places.includes(place));
};
