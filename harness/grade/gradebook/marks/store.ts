/** Keeps the marks in marks.json, outside the students' folders, which a new judgement replaces. */
import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {InputError} from '../../../errors.js';
import type {Listener} from '../../../events.js';
import {writeAtomic} from '../../../host/files.js';
import {markSchema, type Mark, type Student} from './mark.js';

const entrySchema = z.object({
	slug: z.string(),
	name: z.string(),
	id: z.string().optional(),
	/** When the file with these marks was read. Where shards disagree about a student, the latest entry counts. */
	given: z.iso.datetime(),
	/** It is empty once the marks are withdrawn, so that an older shard cannot bring them back. */
	marks: z.array(markSchema),
});

const schema = z.object({format: z.literal('aufair-marks'), version: z.literal(1), students: z.array(entrySchema)});

type Entry = z.infer<typeof entrySchema>;

export type MarkSources = {
	/** The marks of a new file, which replace all others. */
	replacement: Map<Student, Mark[]> | undefined;
	/** The folders of grades that are being merged. */
	shards: string[];
};

/** Brings the marks in a folder of grades up to date, and returns them by the slugs of `students`. */
export const updateMarks = async (
	folder: string,
	students: Student[],
	{replacement, shards}: MarkSources,
	listener: Listener,
): Promise<Map<string, Mark[]>> => {
	const stored = [folder, ...shards]
		.flatMap(each => readEntries(each, replacement !== undefined))
		.map(entry => ({...entry, slug: currentSlug(entry, students)}))
		.sort((a, b) => Date.parse(a.given) - Date.parse(b.given));
	const given = new Date().toISOString();
	const withdrawn = replacement === undefined ? [] : stored.map(entry => ({...entry, given, marks: []}));
	const fresh = [...(replacement ?? [])].map(([{slug, name, id}, marks]) => ({slug, name, id, given, marks}));
	const latest = new Map<string, Entry>([...stored, ...withdrawn, ...fresh].map(entry => [entry.slug, entry]));
	if (latest.size > 0 || replacement !== undefined) {
		const contents = {format: 'aufair-marks', version: 1, students: [...latest.values()]};
		await writeAtomic(fileIn(folder), `${JSON.stringify(contents, undefined, '\t')}\n`);
	}

	const slugs = new Set(students.map(({slug}) => slug));
	const unused = [...latest.values()].filter(({slug, marks}) => marks.length > 0 && !slugs.has(slug));
	if (unused.length > 0) {
		const names = unused.map(({name}) => JSON.stringify(name)).join(', ');
		listener({type: 'note', text: `The marks for ${names} are kept, but match no submission of this run.`});
	}

	return new Map([...latest].map(([slug, {marks}]) => [slug, marks]));
};

const fileIn = (folder: string): string => path.join(folder, 'marks.json');

const readEntries = (folder: string, isReplaced: boolean): Entry[] => {
	const file = fileIn(folder);
	try {
		return fs.existsSync(file) ? schema.parse(JSON.parse(fs.readFileSync(file, 'utf8'))).students : [];
	} catch {
		if (isReplaced) {
			return [];
		}

		throw new InputError(`${file} holds no marks that this aufair can read. Give them again with --marks.`);
	}
};

/** A change of name changes a student's folder, so marks follow the course system's id. */
const currentSlug = ({slug, id}: Entry, students: Student[]): string => {
	const [student, another] = id === undefined ? [] : students.filter(each => each.id === id);
	return student === undefined || another !== undefined ? slug : student.slug;
};
