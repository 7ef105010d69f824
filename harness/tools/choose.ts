import {InputError} from '../errors.js';

/** The names that a command line asks for, or all if it has none. `kind` says what they are names of. */
export const choose = (kind: string, asked: string[], known: string[]): string[] => {
	const unknown = asked.find(name => !known.includes(name));
	if (unknown !== undefined) {
		throw new InputError(`There is no ${kind} "${unknown}". There are: ${known.join(', ')}.`);
	}

	return asked.length > 0 ? asked : known;
};
