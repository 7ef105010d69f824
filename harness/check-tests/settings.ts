import path from 'node:path';
import {parse} from 'yaml';
import {z} from 'zod';
import {InputError, messageOf} from '../errors.js';

/** The text files among which the tests are, as Latin-1, by relative path. */
export type TestFiles = ReadonlyMap<string, string>;

export const settingsFile = 'aufair-tests.yml';

const schema = z.strictObject({
	version: z.literal(1).default(1),
	/** Shell commands, which replace the tests that would be found. */
	tests: z.array(z.string().min(1)).min(1).optional(),
	/** More arguments for gcc, for the programs that no Makefile builds. */
	cflags: z.array(z.string()).default([]),
	/** Makes the guest's CPU eight times as fast. */
	fast: z.boolean().default(false),
});

/** `folder` is where the file is, and where its commands run. */
export type Settings = z.infer<typeof schema> & {folder: string};

export const readSettings = (files: TestFiles): Settings => {
	const [name = settingsFile, other] = [...files.keys()].filter(each => path.basename(each) === settingsFile);
	if (other !== undefined) {
		throw new InputError(`It is unclear which counts: ${name} or ${other}.`);
	}

	try {
		const text = Buffer.from(files.get(name) ?? '', 'latin1').toString();
		return {...schema.parse(parse(text) ?? {}), folder: path.dirname(name)};
	} catch (error) {
		throw new InputError(`${name}: ${error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error)}`);
	}
};
