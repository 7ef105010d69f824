/** Reads the file that `--marks` names. */
import {InputError, messageOf} from '../../../errors.js';
import type {Listener} from '../../../events.js';
import {fromCell, readSheet, type SheetRow} from '../spreadsheet.js';
import {identifiers, studentFinder} from './find-student.js';
import type {Mark, Student} from './mark.js';

const columns = [...identifiers, 'add', 'set', 'comment'];

/** Returns the marks of each student who has any. Throws at the first row that leaves a doubt. */
export const readMarksFile = (file: string, students: Student[], listener: Listener): Map<Student, Mark[]> => {
	const note = (text: string): void => listener({type: 'note', text: `--marks ${file}: ${text}`});
	const marks = new Map<Student, Mark[]>();
	const find = studentFinder(students);
	for (const row of readRows(file, note)) {
		try {
			const mark = markIn(row);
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

const readRows = (file: string, note: (text: string) => void): SheetRow[] => {
	try {
		const {headings, rows, isUnicode} = readSheet(file, isHeadingLine);
		const twice = columns.find(name => headings.indexOf(name) !== headings.lastIndexOf(name));
		if (twice !== undefined) {
			throw new Error(`Two columns are headed ${twice}.`);
		}

		const isCopyOfGrades = headings.includes('score') && headings.includes('folder');
		const ignored = headings.filter(name => name !== '' && !columns.includes(name));
		if (ignored.length > 0 && !isCopyOfGrades) {
			note(`These columns are ignored: ${ignored.join(', ')}.`);
		}

		if (!isUnicode) {
			note('It is read as Windows-1252. If letters come out wrong, save it as "CSV UTF-8".');
		}

		return rows;
	} catch (error) {
		const example = 'name,add,set,comment\nAda Lovelace,-5,,A day late\nAlan Turing,,80,Shown in class';
		throw new InputError(`--marks ${file}: ${messageOf(error)}\nMarks are CSV, such as:\n\n${example}`);
	}
};

/** Without `add` or `set`, any unknown column may be the one that was meant to hold the points. */
const isHeadingLine = (cells: string[]): boolean =>
	identifiers.some(name => cells.includes(name)) &&
	(cells.includes('add') ||
		cells.includes('set') ||
		(cells.includes('comment') && cells.every(cell => cell === '' || columns.includes(cell))));

const markIn = ({cells, isShort}: SheetRow): Mark => {
	const add = pointsIn(cells.add, 'add');
	const set = pointsIn(cells.set, 'set');
	if (set !== undefined && set < 0) {
		throw new Error(`set is ${set}, but no score is below 0. To remove points, put that under add.`);
	}

	if (isShort && add !== undefined && set !== undefined) {
		throw new Error('It lacks a cell and has both add and set, so a decimal comma may have split one number.');
	}

	return {add, set, comment: fromCell(cells.comment ?? '') || undefined};
};

const pointsIn = (cell: string | undefined, column: string): number | undefined => {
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

	if (!/^-?(\d{1,3}([.,]\d+)?|[.,]\d+)$/.test(text)) {
		throw new Error(`${column} is "${cell}". Expected points below 1000, such as 5, -2.5 or -2,5.`);
	}

	return Number(text.replace(',', '.'));
};

const withMark = (earlier: Mark[], mark: Mark): Mark[] => {
	const other = earlier.find(({set}) => set !== undefined && set !== mark.set);
	if (mark.set !== undefined && other !== undefined) {
		throw new Error(`It sets the score to ${mark.set}, but an earlier row sets it to ${other.set}.`);
	}

	return [...earlier, mark];
};
