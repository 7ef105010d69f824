import {join} from 'shlex';
import {InputError} from '../errors.js';
import {isSource, requireProgram} from '../transfer/bring-program.js';

/**
 * Splits the operands of `aufair run` into host files, if there are any, and the rest: the program's arguments, or a
 * guest command. `argv` is the whole command line.
 */
export const splitRunArguments = (args: string[], argv: string[]): {files: string[]; rest: string[]} => {
	const [first] = args;
	if (first === undefined) {
		throw new InputError('Nothing to run. Give `-- COMMAND` for a guest command, or a C file or host program.');
	}

	// Commander drops "--", and only its position tells a guest command from a host file.
	const dashes = argv.indexOf('--');
	const before = args.slice(0, dashes === -1 ? args.length : args.length - (argv.length - dashes - 1));
	if (before.length === 0) {
		return {files: [], rest: args};
	}

	const firstArgument = isSource(first) ? before.findIndex(arg => !/\.[choaS]$/.test(arg)) : 1;
	const files = firstArgument === -1 ? before : before.slice(0, firstArgument);
	const asCommand = join([
		'aufair',
		...optionsIn(dashes === -1 ? argv : argv.slice(0, dashes), before),
		'--',
		...args,
	]);
	for (const file of files) {
		requireProgram(file, isSource(first) ? '' : ` For a command of the guest, write: ${asCommand}`);
	}

	return {files, rest: args.slice(files.length)};
};

const optionsIn = (argv: string[], operands: string[]): string[] => {
	const positions = operands.map(operand => argv.lastIndexOf(operand));
	return argv.filter((_, position) => !positions.includes(position));
};
