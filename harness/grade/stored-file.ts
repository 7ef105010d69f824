/** A gradebook's JSON files. One that cannot be read is an error, since writing it anew would lose what it has. */
import fs from 'node:fs';
import {z} from 'zod';
import {InputError, messageOf} from '../errors.js';
import {writeAtomic} from '../host/files.js';

export const readStored = <T>(
	file: string,
	schema: z.ZodType<T>,
	advice = 'Nothing was changed. Mend it, or move it away.',
): T | undefined => {
	try {
		return fs.existsSync(file) ? schema.parse(JSON.parse(fs.readFileSync(file, 'utf8'))) : undefined;
	} catch (error) {
		const cause = error instanceof z.ZodError ? 'a newer aufair may have written it' : messageOf(error);
		throw new InputError(`${file} cannot be read: ${cause}. ${advice}`);
	}
};

export const writeStored = async (file: string, contents: {format: string; version: number}): Promise<void> =>
	writeAtomic(file, `${JSON.stringify(contents, undefined, '\t')}\n`);
