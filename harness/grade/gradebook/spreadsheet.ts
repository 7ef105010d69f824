/** Reads CSV as spreadsheets save it in any locale, and keeps them from taking text for anything else. */
import fs from 'node:fs';
import {parse} from 'csv-parse/sync';
import {InputError, messageOf} from '../../errors.js';
import {decodeStrictly} from '../../host/encoding.js';

export type SheetRow = {
	/** The line of the file on which the row starts. */
	line: number;
	/** The cells by their headings, which are in lower case. */
	cells: Partial<Record<string, string>>;
	/** Whether it has fewer cells than there are headings, in a file whose separator is a comma. */
	isShort: boolean;
};

export type Sheet = {headings: string[]; rows: SheetRow[]};

/** The line of headings shows the separator. Whatever is above it, such as a title or `sep=;`, is skipped. */
export const readSheet = (file: string, isHeadingLine: (cells: string[]) => boolean): Sheet =>
	withTextOf(file, text => {
		const lines = text.split(/\r\n|\r|\n/);
		const declared = /^"?sep=(.)/i.exec(text)?.[1];
		for (const [index, line] of lines.entries()) {
			for (const delimiter of [declared ?? [], delimiters].flat()) {
				if (isHeadingLine(line.split(delimiter).map(cell => headingOf(cell)))) {
					return parseFrom(lines, index, delimiter);
				}
			}
		}

		throw new Error('It has no line with the headings of the columns.');
	});

export const delimiters = [',', ';', '\t'];

/** Lets `read` have the text of a CSV file. Whatever goes wrong is bad input, and names the file. */
export const withTextOf = <T>(file: string, read: (text: string) => T): T => {
	try {
		return read(decodeStrictly(fs.readFileSync(file), file, '"CSV UTF-8"'));
	} catch (error) {
		throw error instanceof InputError ? error : new InputError(`${file}: ${messageOf(error)}`);
	}
};

/**
 * Puts an apostrophe before text that a spreadsheet would take for a formula or a date, or change as a number. Where
 * the separator is not a comma, quotes protect nothing, and a new cell starts after each semicolon, tab or line break.
 * So the text after a semicolon gets the same care, and the other two become spaces.
 */
export const toCell = (text: string): string => {
	const guarded = text
		.replaceAll(/[\p{Cc}\u2028\u2029]+/gu, ' ')
		.replaceAll(/(?<=^|;)(?=[\s"]*[-=+@＝＋－＠])/g, "'");
	const staysAsItIs = /^[1-9]\d{0,10}$/.test(guarded);
	return !staysAsItIs && /^[\d\s.,:/%e+-]+$|^(true|false)$/i.test(guarded) ? `'${guarded}` : guarded;
};

/** Removes the apostrophes that `toCell` adds. */
export const fromCell = (cell: string): string =>
	cell.replaceAll(/(?<=^|;)'(?=[\s"]*[-=+@＝＋－＠])|^'(?=[\d\s.,:/%e+-]+$|(true|false)$)/gi, '').trim();

const headingOf = (cell: string): string => cell.replaceAll('"', '').trim().normalize().toLowerCase();

const parseFrom = (lines: string[], start: number, delimiter: string): Sheet => {
	// Empty lines stand in for those above the headings, so that the parser's errors have the right line numbers.
	const text = lines.map((line, index) => (index < start ? '' : line)).join('\n');
	const [first = [], ...records] = parse(text, {delimiter, relax_column_count: true, trim: true}).slice(start);
	const headings = first.map(cell => headingOf(cell));
	const linesOf = (record: string[]): number => record.join('').split('\n').length;
	const rows: SheetRow[] = [];
	let line = start + 1 + linesOf(first);
	for (const record of records) {
		const stray = record.find((cell, index) => index >= headings.length && cell !== '');
		if (stray !== undefined) {
			const advice = `Put quotes around a cell that contains ${JSON.stringify(delimiter)}.`;
			throw new Error(`On line ${line}, ${JSON.stringify(stray)} is under no heading. ${advice}`);
		}

		const cells = Object.fromEntries(headings.map((heading, index) => [heading, record[index]?.trim()]));
		rows.push({line, cells, isShort: delimiter === ',' && record.length < headings.length});
		line += linesOf(record);
	}

	return {headings, rows};
};
