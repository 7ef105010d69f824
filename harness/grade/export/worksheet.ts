import {parse} from 'csv-parse/sync';
import {quote} from 'shlex';
import {delimiters} from '../gradebook/index.js';

/** A CSV file's cells, and how it was written. The first row has the headings. */
export type Table = {rows: string[][]; delimiter: string; lineEnd: string};

/** One student's row in a course system's table. `cells` is the table's own row. */
export type Participant = {
	id: string;
	/** It is empty if the marking is blind. */
	name: string;
	/** Their other identifiers, such as a student number or an address. */
	aliases: string[];
	/** The cells of which one may name their group. */
	groups: string[];
	cells: string[];
	/** Why their cell must stay as it is. */
	exemption?: string;
};

export type Worksheet = {
	system: 'Moodle' | 'Canvas';
	participants: Participant[];
	/** The index of the column that takes the marks. */
	column: number;
	/** That column's maximum as the table has it, which also shows the decimal sign. */
	maximum: string;
};

/** The separator is the one that cuts the headings into the most cells. */
export const tableOf = (text: string): Table => {
	const [headings = ''] = text.split(/[\r\n]/, 1);
	const unquoted = headings.replaceAll(/"[^"]*"/g, '');
	const [delimiter = ','] = delimiters.toSorted((a, b) => unquoted.split(b).length - unquoted.split(a).length);
	const records = parse(text, {delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true});
	const rows = records.filter(cells => cells.join('').trim() !== '');
	const odd = rows.find(cells => cells.length !== rows[0]?.length);
	if (odd !== undefined) {
		const counts = `${odd.length} cells, and the first has ${rows[0]?.length}`;
		throw new Error(`The row of "${odd[0]}" has ${counts}. Give the file as it was downloaded.`);
	}

	return {rows, delimiter, lineEnd: /\r\n/.exec(text.slice(headings.length, headings.length + 2))?.[0] ?? '\n'};
};

/** Reads a number with a decimal point or comma. Anything else is NaN. */
export const numberIn = (cell = ''): number => {
	const [, whole, fraction = '0'] = /^(\d+(?:[.,\s]\d{3})*?)(?:[.,٫](\d+))?$/.exec(cell.trim()) ?? [];
	return Number(`${whole?.replaceAll(/\D/g, '')}.${fraction}`);
};

/** Returns the one column that can take the marks, or the one that `wanted` is the heading of. */
export const chooseColumn = (headings: string[], candidates: number[], wanted: string | undefined): number => {
	const isWanted = (heading = ''): boolean =>
		wanted === undefined || [heading, ...(/^(.*) \((\d+)\)$/s.exec(heading) ?? [])].includes(wanted.normalize());
	const [column, another] = candidates.filter(index => isWanted(headings[index]?.normalize()));
	if (column === undefined || another !== undefined) {
		const options = candidates.map(index => `\n  --column ${quote(headings[index] ?? '')}`);
		throw new Error(`It is unclear which column takes the marks. Choose one of:${options.join('')}`);
	}

	return column;
};
