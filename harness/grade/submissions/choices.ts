import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../../errors.js';
import {readIfPresent, writeAtomic} from '../../host/files.js';
import type {Submission} from './list-submissions.js';

const storedChoices = z.object({
	format: z.literal('aufair-choices'),
	version: z.literal(1),
	choices: z.record(z.string(), z.array(z.string())),
});

/**
 * Returns the files that the teacher has chosen, by slug. The values of `--use` for one submission together replace
 * what `folder`/choices.json has for it. With `store`, the result is kept there for later runs.
 */
export const readChoices = async (
	folder: string,
	uses: string[],
	submissions: Submission[],
	{store}: {store: boolean},
): Promise<Map<string, string[]>> => {
	const given = new Map<string, string[]>();
	for (const use of uses) {
		const {slug, file} = parseUse(use, submissions);
		given.set(slug, file === '' ? [] : [...new Set([...(given.get(slug) ?? []), file])]);
	}

	const file = path.join(folder, 'choices.json');
	const merged = new Map([...(await readStored(file)), ...given]);
	const choices = new Map([...merged].filter(([, files]) => files.length > 0));
	if (store && given.size > 0) {
		const stored = {format: 'aufair-choices', version: 1, choices: Object.fromEntries(choices)};
		await writeAtomic(file, `${JSON.stringify(stored, undefined, '\t')}\n`);
	}

	return choices;
};

/** Returns the options that choose these files, ready to paste into a shell. */
export const useOptions = (label: string, files: string[]): string =>
	files.map(file => `--use '${`${label}=${file}`.replaceAll("'", String.raw`'\''`)}'`).join(' ');

// A name may have an equals sign of its own, so each one is tried.
const parseUse = (use: string, submissions: Submission[]): {slug: string; file: string} => {
	if (!use.includes('=')) {
		throw new InputError(`--use expects NAME=FILE, but got "${use}".`);
	}

	for (const {index} of use.matchAll(/=/g)) {
		const word = use.slice(0, index).normalize();
		const [first, ...others] = submissions.filter(({name, id, slug}) => [name, id, slug].includes(word));
		if (first !== undefined && others.length > 0) {
			const slugs = [first, ...others].map(({slug}) => slug).join(', ');
			throw new InputError(`--use: "${word}" matches several submissions. Give one of ${slugs}.`);
		}

		if (first !== undefined) {
			return {slug: first.slug, file: use.slice(index + 1).normalize()};
		}
	}

	throw new InputError(`--use: no submission has the name or id "${use.split('=')[0]}". --list shows them all.`);
};

const readStored = async (file: string): Promise<Array<[string, string[]]>> => {
	const text = await readIfPresent(file);
	try {
		return text === undefined ? [] : Object.entries(storedChoices.parse(JSON.parse(text)).choices);
	} catch {
		throw new InputError(`${file} is not of the format "aufair-choices", version 1. Mend it or delete it.`);
	}
};
