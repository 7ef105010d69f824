/** Reads the grades that other runs wrote. */
import fs from 'node:fs';
import path from 'node:path';
import {InputError, messageOf} from '../../errors.js';
import {readJudgement, type Judgement} from '../judgement.js';
import {fromCell, readSheet} from './spreadsheet.js';

/** One submission of a shard, and the folder that it has there. */
export type Stored = {slug: string; folder: string; judgement: Judgement};

/** A shard is an output folder, or the folder `grades` in one. */
export const gradesFolderOf = (shard: string): string => {
	const folder = [path.join(shard, 'grades'), shard].find(each => fs.existsSync(path.join(each, 'grades.csv')));
	if (folder === undefined) {
		throw new InputError(`${shard} holds no grades.`);
	}

	return folder;
};

/** Lists the submissions of several folders of grades. If two have a judgement of the same one, the later counts. */
export const storedIn = (folders: string[]): Stored[] => {
	const all = [...folders.flatMap(each => listedIn(each)), ...folders.flatMap(each => judgedIn(each))];
	return [...new Map(all.map(stored => [stored.slug, stored])).values()];
};

const judgedIn = (grades: string): Stored[] =>
	fs.readdirSync(grades).flatMap(slug => {
		const folder = path.join(grades, slug);
		const judgement = readJudgement(folder);
		if (judgement === undefined && fs.existsSync(path.join(folder, 'grade.json'))) {
			throw new InputError(`${folder} has no grade.json that this aufair can read.`);
		}

		return judgement === undefined ? [] : {slug, folder, judgement};
	});

/** Lists the rows of a shard's table as not graded, so that nobody drops out because their folder was not written. */
const listedIn = (grades: string): Stored[] => {
	const file = path.join(grades, 'grades.csv');
	let rows;
	try {
		({rows} = readSheet(file, cells => cells.includes('name') && cells.includes('folder')));
	} catch (error) {
		throw new InputError(`${file}: ${messageOf(error)}`);
	}

	return rows.flatMap(({cells}) => {
		const slug = fromCell(cells.folder ?? '');
		const judgement: Judgement = {
			format: 'aufair-grade',
			version: 3,
			name: fromCell(cells.name ?? ''),
			id: fromCell(cells.id ?? '') || undefined,
			identity: '',
			seconds: 0,
			notGraded: 'Its shard has no grade.json for it. Grade that shard again.',
			tests: [],
			causes: [],
		};
		// The slug names a folder that is replaced, so it must be a plain name.
		return /^(?!\.+$)[^/]+$/.test(slug) ? {slug, folder: path.join(grades, slug), judgement} : [];
	});
};
