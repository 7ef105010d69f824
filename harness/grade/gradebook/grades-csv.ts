import {stringify} from 'csv-stringify/sync';
import {columnsOf, type Rubric} from '../rubric.js';
import {combined} from './marks/mark.js';
import type {Row} from './row.js';
import {toCell} from './spreadsheet.js';
import {notesForTeacher} from './wording.js';

type Column = [heading: string, valueOf: (row: Row) => string | number | undefined];

/**
 * Returns grades.csv. It starts with a byte-order mark, by which Excel knows that it is UTF-8. It has the columns of a
 * file of marks, so that an edited copy can be given to `--marks`.
 */
export const gradesCsv = (rows: Row[], rubric: Rubric): string => {
	const columns: Column[] = [
		['name', ({judgement}) => judgement.name],
		['score', ({total}) => total],
		['id', ({judgement}) => judgement.id],
		...columnsOf(rubric).map((rule): Column => [rule, row => pointsFor(rule, row, rubric)]),
		['kind', ({judgement}) => judgement.kind],
		['findings', row => notesForTeacher(row).join(' ')],
		['folder', ({slug}) => slug],
		['before marks', ({score}) => score?.total],
		['add', ({marks}) => combined(marks).add],
		['set', ({marks}) => combined(marks).set],
		['comment', ({marks}) => combined(marks).comment],
		['at stake', ({score}) => score?.atStake],
	];
	const records = rows.map(row => columns.map(([, valueOf]) => valueOf(row)));
	return stringify([columns.map(([heading]) => heading), ...records], {
		bom: true,
		record_delimiter: 'windows',
		quoted_string: true,
		cast: {string: text => toCell(text)},
	});
};

/** An item's column has what the reader gave, even where there is no score, so that a copy brings back all marks. */
const pointsFor = (name: string, {score, marks}: Row, {reader}: Rubric): number | undefined =>
	Object.hasOwn(reader, name) ? combined(marks).items?.[name] : score?.rules.find(({rule}) => rule === name)?.points;
