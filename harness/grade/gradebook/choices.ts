/** Keeps what --use has chosen in choices.json. */
import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../../errors.js';
import {readStored, writeStored} from '../stored-file.js';
import type {Student} from './entries.js';

/** `handIn` is the one that the files were chosen in. */
const choiceSchema = z.object({files: z.array(z.string()), handIn: z.string().optional()});

export type Choice = z.infer<typeof choiceSchema>;

/** By slug. */
export type Choices = Map<string, Choice>;

const schema = z.object({
	format: z.literal('aufair-choices'),
	version: z.literal([1, 2]),
	// Version 1 has only the files.
	choices: z.record(z.string(), z.union([choiceSchema, z.array(z.string()).transform((files): Choice => ({files}))])),
});

const fileIn = (folder: string): string => path.join(folder, 'choices.json');

export const readChoices = (folder: string): Choices =>
	new Map(Object.entries(readStored(fileIn(folder), schema)?.choices ?? {}));

export const writeChoices = async (folder: string, choices: Choices): Promise<void> => {
	const contents = {format: 'aufair-choices', version: 2, choices: Object.fromEntries(choices)};
	await writeStored(fileIn(folder), contents);
};

/**
 * The values of --use for one student together replace their stored choice. The same values again are no new choice,
 * since a teacher repeats a command to take late work.
 */
export const withUses = (stored: Choices, uses: string[], students: Student[]): Choices => {
	const given = new Map<string, string[]>();
	for (const use of uses) {
		const {slug, file} = parseUse(use, students);
		given.set(slug, file === '' ? [] : [...new Set([...(given.get(slug) ?? []), file])]);
	}

	const changed = [...given].filter(([slug, files]) => `${files}` !== `${stored.get(slug)?.files}`);
	const all = new Map([...stored, ...changed.map(([slug, files]): [string, Choice] => [slug, {files}])]);
	return new Map([...all].filter(([, {files}]) => files.length > 0));
};

/** Finds the student whom an option names by their name, id or folder. */
export const studentNamed = (option: string, word: string, students: Student[]): Student => {
	const [first, ...others] = studentsNamed(word, students);
	if (first === undefined) {
		throw new InputError(`${option}: no submission has the name or id "${word}". --list shows them all.`);
	}

	if (others.length > 0) {
		const slugs = [first, ...others].map(({slug}) => slug).join(', ');
		throw new InputError(`${option}: "${word}" matches several submissions. Give one of ${slugs}.`);
	}

	return first;
};

export const studentsNamed = (word: string, students: Student[]): Student[] =>
	students.filter(({name, id, slug}) => [name, id, slug].includes(word.normalize()));

// A name may have an equals sign of its own, so each one is tried.
const parseUse = (use: string, students: Student[]): {slug: string; file: string} => {
	const signs = [...use.matchAll(/=/g)].map(({index}) => index);
	const index = signs.find(each => studentsNamed(use.slice(0, each), students).length > 0) ?? signs[0];
	if (index === undefined) {
		throw new InputError(`--use expects NAME=FILE, but got "${use}".`);
	}

	return {slug: studentNamed('--use', use.slice(0, index), students).slug, file: use.slice(index + 1).normalize()};
};
