import {InputError} from '../errors.js';

/**
 * The names given on the command line, or all known names if none is given. `kind` is their noun in the error message.
 */
export const choose = (kind: string, asked: string[], known: string[]): string[] => {
	const unknown = asked.find(name => !known.includes(name));
	if (unknown !== undefined) {
		throw new InputError(`There is no ${kind} "${unknown}". There are: ${known.join(', ')}.`);
	}

	return asked.length > 0 ? asked : known;
};
