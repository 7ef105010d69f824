/** Makes the record of a gradebook from before gradebook.json, out of its table and its folders. */
import fs from 'node:fs';
import path from 'node:path';
import {readJudgement, type Judgement} from '../judgement.js';
import {entrySchema, withEntries, type Entry} from './entries.js';
import type {Settings} from './settings.js';
import {fromCell, readSheet} from './spreadsheet.js';

const longAgo = new Date(0).toISOString();

export const earlierRecordIn = (grades: string): {settings: Partial<Settings>; students: Entry[]} => {
	const slugs = fs.statSync(grades, {throwIfNoEntry: false})?.isDirectory() ? fs.readdirSync(grades) : [];
	const judged = slugs
		.filter(slug => fs.existsSync(path.join(grades, slug, 'grade.json')))
		.map(slug => ({slug, judgement: readableJudgement(path.join(grades, slug))}));
	const inFolders = judged.map(({slug, judgement}) => ({
		...{slug, name: judgement?.name ?? slug, id: judgement?.id},
		seen: longAgo,
	}));
	const {inTable, tests} = tableIn(grades);
	const listed = new Set(inTable.map(({slug}) => slug));
	const listedIds = new Set(inTable.flatMap(({id}) => id ?? []));
	// A change of name left the student's former folder behind.
	const current = inFolders.filter(({slug, id = ''}) => listed.has(slug) || !listedIds.has(id));
	const latestFirst = judged.toSorted((a, b) => Number(listed.has(b.slug)) - Number(listed.has(a.slug)));
	const numbers = latestFirst.map(({judgement}) => judgement?.numbers).find(Boolean);
	return {settings: {numbers, tests}, students: withEntries(current, inTable)};
};

/** The student's row says so if it cannot be read. */
const readableJudgement = (folder: string): Judgement | undefined => {
	try {
		return readJudgement(folder);
	} catch {
		return undefined;
	}
};

/** The table also has those whose folder could not be written. A teacher's own rows have no folder. */
const tableIn = (grades: string): {inTable: Entry[]; tests?: boolean} => {
	const file = path.join(grades, 'grades.csv');
	if (!fs.existsSync(file)) {
		return {inTable: []};
	}

	const seen = fs.statSync(file).mtime.toISOString();
	const {headings, rows} = readSheet(file, cells => cells.includes('name') && cells.includes('folder'));
	const inTable = rows.flatMap(({cells: {folder = '', name = '', id = ''}}) => {
		const entry = {slug: fromCell(folder), name: fromCell(name), id: fromCell(id) || undefined, seen};
		return entrySchema.safeParse(entry).data ?? [];
	});
	return {inTable, tests: headings.includes('tests')};
};
