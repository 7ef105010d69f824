/** Reads the file that `--marks` names. */
import {InputError, messageOf} from '../../../errors.js';
import type {Listener} from '../../../events.js';
import {takenNames, type Rubric} from '../../rubric.js';
import type {Student} from '../entries.js';
import {fromCell, readSheet, type SheetRow} from '../spreadsheet.js';
import {identifiers, studentFinder} from './find-student.js';
import type {Mark} from './mark.js';

type Items = Rubric['reader'];

const headingsOf = (items: Items): string[] => Object.keys(items).map(name => name.normalize().toLowerCase());

/** Returns the marks of each student who has any. Throws at the first row that leaves a doubt. */
export const readMarksFile = (
	file: string,
	students: Student[],
	items: Items,
	listener: Listener,
): Map<Student, Mark[]> => {
	const note = (text: string): void => listener({type: 'note', text: `--marks ${file}: ${text}`});
	const marks = new Map<Student, Mark[]>();
	const find = studentFinder(students);
	for (const row of readRows(file, items, note)) {
		try {
			const mark = markIn(row, items);
			if (Object.values(mark).some(value => value !== undefined)) {
				const student = find(row.cells);
				marks.set(student, withMark(marks.get(student) ?? [], mark));
			}
		} catch (error) {
			throw new InputError(`--marks ${file}, line ${row.line}: ${messageOf(error)}`);
		}
	}

	return marks;
};

const readRows = (file: string, items: Items, note: (text: string) => void): SheetRow[] => {
	const forPoints = ['add', 'set', ...headingsOf(items)];
	const columns = [...identifiers, ...forPoints, 'comment'];
	// Without a column of points, any unknown one may be the one that was meant to hold them.
	const isHeadingLine = (cells: string[]): boolean =>
		identifiers.some(name => cells.includes(name)) &&
		(forPoints.some(name => cells.includes(name)) ||
			(cells.includes('comment') && cells.every(cell => cell === '' || columns.includes(cell))));
	try {
		const {headings, rows} = readSheet(file, isHeadingLine);
		const twice = columns.find(name => headings.indexOf(name) !== headings.lastIndexOf(name));
		if (twice !== undefined) {
			throw new Error(`${file}: Two columns are headed ${twice}.`);
		}

		const ignored = headings.filter(name => name !== '' && !columns.includes(name));
		const isCopyOfGrades = headings.includes('score') && headings.includes('folder');
		const unknown = isCopyOfGrades ? ignored.filter(name => !takenNames.includes(name)) : ignored;
		if (unknown.length > 0) {
			note(`These columns are ignored: ${unknown.join(', ')}.`);
		}

		if (isCopyOfGrades) {
			note(`Of this copy of the grades, only these columns count: ${[...forPoints, 'comment'].join(', ')}.`);
		}

		return rows;
	} catch (error) {
		const example = 'name,add,set,comment\nAda Lovelace,-5,,A day late\nAlan Turing,,80,Shown in class';
		const more = `An item of the rubric is a column too. It has ${Object.keys(items).join(', ') || 'none'}.`;
		throw new InputError(`--marks ${messageOf(error)}\nMarks are CSV, such as:\n\n${example}\n\n${more}`);
	}
};

const markIn = ({cells, isShort}: SheetRow, items: Items): Mark => {
	const add = pointsIn(cells.add, 'add', 100);
	const set = pointsIn(cells.set, 'set', 100);
	const given = Object.entries(items).flatMap(([name, maximum], index) => {
		const points = pointsIn(cells[headingsOf(items)[index] ?? ''], name, maximum);
		return points === undefined ? [] : [[name, points] as const];
	});
	const [column, negative] = [['set', set ?? 0] as const, ...given].find(([, points]) => points < 0) ?? [];
	if (negative !== undefined) {
		throw new Error(`${column} is ${negative}, but no score is below 0. To remove points, put that under add.`);
	}

	if (isShort && [add, set, ...given].filter(each => each !== undefined).length > 1) {
		throw new Error('It lacks a cell and has several numbers, so a decimal comma may have split one.');
	}

	const comment = fromCell(cells.comment ?? '') || undefined;
	return {add, set, comment, items: given.length > 0 ? Object.fromEntries(given) : undefined};
};

const pointsIn = (cell: string | undefined, column: string, maximum: number): number | undefined => {
	const text = fromCell(cell ?? '')
		.normalize('NFKC')
		.replace(/^[\u2212\p{Pd}]\s*/u, '-')
		.replace(/^\+\s*/, '');
	if (text === '') {
		return undefined;
	}

	if (/^-?[1-9]\d{0,2}[.,]\d{3}$/.test(text)) {
		throw new Error(`${column} is "${cell}", which may be thousands or a fraction. Give at most two decimals.`);
	}

	if (!/^-?(\d+([.,]\d+)?|[.,]\d+)$/.test(text)) {
		throw new Error(`${column} is "${cell}". Expected points, such as 5, -2.5 or -2,5.`);
	}

	const points = Number(text.replace(',', '.'));
	if (points > maximum) {
		throw new Error(`${column} is ${points}, which is above its maximum of ${maximum}.`);
	}

	return points;
};

const withMark = (earlier: Mark[], mark: Mark): Mark[] => {
	const other = earlier.find(({set}) => set !== undefined && set !== mark.set);
	if (mark.set !== undefined && other !== undefined) {
		throw new Error(`It sets the score to ${mark.set}, but an earlier row sets it to ${other.set}.`);
	}

	const twice = Object.keys(mark.items ?? {}).find(name =>
		earlier.some(({items = {}}) => Object.hasOwn(items, name)),
	);
	if (twice !== undefined) {
		throw new Error(`It gives points for ${twice}, and so does an earlier row.`);
	}

	return [...earlier, mark];
};
