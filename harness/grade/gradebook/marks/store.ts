/** Keeps the marks in marks.json, outside the students' folders, which a new judgement replaces. */
import path from 'node:path';
import {isDeepStrictEqual} from 'node:util';
import {z} from 'zod';
import {readStored, writeStored} from '../../stored-file.js';
import {matcher, type Entry, type Student} from '../entries.js';
import {combined, markSchema, type Mark} from './mark.js';

const givenSchema = z.object({
	slug: z.string(),
	name: z.string(),
	id: z.string().optional(),
	/** When the file with these marks was read. Where shards disagree about a student, the latest counts. */
	given: z.iso.datetime(),
	/** It is empty once the marks are withdrawn, so that an older shard cannot bring them back. */
	marks: z.array(markSchema),
	/** The hand-in that they were given for. */
	handIn: z.string().optional(),
	/** They were given when a total had no maximum, in version 1. */
	isUnbounded: z.literal(true).optional(),
});

const schema = z.object({
	format: z.literal('aufair-marks'),
	version: z.literal([1, 2]),
	students: z.array(givenSchema),
});

/** The marks of one student. */
export type Given = z.infer<typeof givenSchema>;

/** By slug. */
export type Marks = Map<string, Given>;

const fileIn = (folder: string): string => path.join(folder, 'marks.json');

/** Reads the marks of several gradebooks, and files them under the slugs of `students`. */
export const readMarks = (folders: string[], students: Student[]): Marks => {
	const all = folders.flatMap(folder => {
		const {version, students: stored = []} = readStored(fileIn(folder), schema) ?? {};
		const find = matcher(students, stored);
		return stored.map(each => ({
			...each,
			slug: find(each)?.slug ?? each.slug,
			isUnbounded: version === 1 || each.isUnbounded,
		}));
	});
	return new Map(all.sort((a, b) => Date.parse(a.given) - Date.parse(b.given)).map(each => [each.slug, each]));
};

export const writeMarks = async (folder: string, marks: Marks): Promise<void> => {
	const contents = {format: 'aufair-marks', version: 2, students: [...marks.values()]};
	await writeStored(fileIn(folder), contents);
};

/**
 * A file's marks replace all others. Those that are new are about the hand-in that the teacher can have seen, which is
 * the one in `before`. The same points again are no new ones, since a teacher repeats a command to take late work.
 */
export const withReplacement = (stored: Marks, replacement: Map<Student, Mark[]>, before: Entry[]): Marks => {
	const given = new Date().toISOString();
	const seen = new Map(before.map(({slug, handIn}) => [slug, handIn]));
	const withdrawn = [...stored.values()].map((each): Given => ({...each, given, marks: []}));
	const fresh = [...replacement].map(([{slug, name, id}, marks]): Given => {
		const old = stored.get(slug);
		const isSame =
			old !== undefined && old.marks.length > 0 && isDeepStrictEqual(pointsOf(old.marks), pointsOf(marks));
		return isSame ? {...old, given, marks} : {slug, name, id, given, marks, handIn: seen.get(slug)};
	});
	return new Map([...withdrawn, ...fresh].map(each => [each.slug, each]));
};

const pointsOf = (marks: Mark[]): Mark => ({...combined(marks), comment: undefined});
