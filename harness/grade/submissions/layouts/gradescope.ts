import fs from 'node:fs';
import {parse} from 'yaml';
import {z} from 'zod';
import {InputError, messageOf} from '../../../errors.js';
import {decode} from '../../../host/encoding.js';
import {inside} from '../../../host/paths.js';
import type {Owner, Owners} from './layout.js';

export const metadataFile = 'submission_metadata.yml';

const submitter = z.object({':name': z.string(), ':sid': z.string().catch(''), ':email': z.string().catch('')});
const submission = z.object({':submitters': z.array(submitter).min(1)});

/** Gives each folder its submitters. A submission without a folder, such as a link to a repository, has them too. */
export const withSubmitters = (folders: Owners, folder: Buffer): Owners => {
	const file = inside(folder, metadataFile);
	const entries = new Map(folders.map(({owner, entry}) => [owner.name, entry]));
	const keys = new Set<string>();
	return Object.entries(fs.existsSync(file) ? readMetadata(file) : {}).flatMap(([number, value]) => {
		const submitters = submission.safeParse(value).data?.[':submitters'];
		if (submitters === undefined) {
			return [];
		}

		const name = submitters.map(each => each[':name']).join(', ');
		const ids = submitters.map(each => each[':sid'] || each[':email']).filter(Boolean);
		const id = ids.join(', ') || number;
		// The folder's number changes with each upload, so it serves only to keep namesakes apart.
		const key = keys.has(`${name} ${id}`) ? `${name} ${number}` : `${name} ${id}`;
		keys.add(key);
		return {owner: {key, name, id, file: ''} satisfies Owner, entry: entries.get(number)};
	});
};

const readMetadata = (file: Buffer): Record<string, unknown> => {
	try {
		// Gradescope may end the document after a submission, and go on as if it had not.
		const text = decode(fs.readFileSync(file)).replaceAll(/^(\.\.\.|---)[ \r]*$/gm, '');
		// The failsafe schema keeps an id such as 007 as text. The check for repeated keys takes quadratic time.
		const options = {schema: 'failsafe', uniqueKeys: false, logLevel: 'error', maxAliasCount: -1} as const;
		return z.record(z.string(), z.unknown()).parse(parse(text, options));
	} catch (error) {
		throw new InputError(`Cannot read Gradescope's ${metadataFile}: ${messageOf(error)}`);
	}
};
