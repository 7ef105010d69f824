import type {Student} from '../entries.js';
import {fromCell, toCell, type SheetRow} from '../spreadsheet.js';

/** The columns that say whose mark a row is. Each takes a name, an id or a folder. */
export const identifiers = ['name', 'id', 'folder'];

/** Returns a function that finds the one student whom all of a row's identifiers match, and throws otherwise. */
export const studentFinder = (students: Student[]): ((cells: SheetRow['cells']) => Student) => {
	const exact = indexBy(students, exactKey);
	const loose = indexBy(students, looseKey);
	const matching = (text: string): Student[] => exact.get(exactKey(text)) ?? loose.get(looseKey(text)) ?? [];
	return cells => {
		const given = identifiers.flatMap(column => cells[column] || []);
		if (given.length === 0) {
			throw new Error('It has a mark, but no name.');
		}

		const [first = [], ...others] = given.map(text => matching(text));
		const found = first.filter(student => others.every(each => each.includes(student)));
		const [student] = found;
		const who = given.map(text => JSON.stringify(text)).join(' with ');
		if (student === undefined) {
			throw new Error(`${who} matches nobody. Give a name, an id or a folder, as grades.csv has it.`);
		}

		if (found.length > 1) {
			const folders = found.map(({slug}) => slug).join(', ');
			throw new Error(`${who} matches ${found.length} submissions. Give one of their folders: ${folders}.`);
		}

		return student;
	};
};

const indexBy = (students: Student[], keyOf: (text: string) => string): Map<string, Student[]> => {
	const index = new Map<string, Student[]>();
	for (const student of students) {
		const texts = [student.name, student.id ?? [], student.slug].flat();
		for (const key of new Set(texts.map(text => keyOf(text)))) {
			index.set(key, [...(index.get(key) ?? []), student]);
		}
	}

	return index;
};

/** A name has the same key whether it was typed or copied from grades.csv. */
const exactKey = (text: string): string => fromCell(toCell(text)).normalize();

/** Spreadsheets drop the zeros before a number, and make apostrophes curly. */
const looseKey = (text: string): string =>
	exactKey(text)
		.toLowerCase()
		.replaceAll(/\s+/g, ' ')
		.replaceAll('\u2019', "'")
		.replace(/^0+(?=\d+$)/, '');
