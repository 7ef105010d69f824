/** Fills the marks of a gradebook into a copy of a course system's table. */
import fs from 'node:fs/promises';
import path from 'node:path';
import {stringify} from 'csv-stringify/sync';
import {InputError} from '../../errors.js';
import type {Listener} from '../../events.js';
import {refuseInputAsOutput} from '../../host/named-output.js';
import {replaceOutput} from '../../host/output-folder.js';
import {
	describeStake,
	gradesFolderIn,
	readRecord,
	settleWith,
	stateAfter,
	updateGradebook,
	withGradebookLock,
	withTextOf,
	type Decisions,
	type Gradebook,
	type Row,
	type SettingsOptions,
} from '../gradebook/index.js';
import {canvasWorksheet} from './canvas.js';
import {writeFeedbackZip, type Recipient} from './feedback.js';
import {matchRows} from './match.js';
import {moodleWorksheet} from './moodle.js';
import {numberIn, tableOf, type Participant, type Table, type Worksheet} from './worksheet.js';

export type ExportOptions = Pick<SettingsOptions, 'course' | 'rubric'> &
	Pick<Decisions, 'marks'> & {into: string; column?: string; out: string; listener: Listener};

export type Export = {
	worksheet: Worksheet;
	heading: string;
	filled: Participant[];
	/** Those among `filled` who had another mark. */
	changed: Participant[];
	/** The submissions that have a participant and no final mark, with the reason. */
	withheld: Array<{row: Row; reason: string}>;
	/** The submissions that were filled in by their name alone. */
	byName: Array<{row: Row; members: Participant[]}>;
	onlyInGradebook: Row[];
	onlyInWorksheet: Participant[];
	/** The submissions whose feedback Moodle cannot take. */
	withoutFeedback: Row[];
	files: string[];
};

export const exportMarks = async (options: ExportOptions): Promise<Export> => {
	const {into, out, listener} = options;
	const {table, worksheet} = withTextOf(into, text => readWorksheet(text, options.column));
	const target = path.join(out, 'export');
	const name = `${path.parse(into).name}.csv`;
	refuseInputAsOutput(path.join(target, name), [into]);

	const folder = gradesFolderIn(out);
	return withGradebookLock(out, listener, async () => {
		const book = await openGradebook(folder, options);
		const {recipients, ...outcome} = fill(worksheet, book.rows);
		const feedback = worksheet.system === 'Moodle' && recipients.length > 0 ? 'feedback.zip' : undefined;
		await replaceOutput(
			target,
			text => listener({type: 'note', text}),
			async draft => {
				// Canvas's importer takes a byte-order mark for a part of the first heading.
				const format = {
					delimiter: table.delimiter,
					record_delimiter: table.lineEnd,
					bom: worksheet.system === 'Moodle',
				};
				await fs.writeFile(path.join(draft, name), stringify(table.rows, {...format, quoted_match: /[\r\n]/}));
				await (feedback && writeFeedbackZip(path.join(draft, feedback), recipients, book));
			},
		);
		const files = [name, feedback ?? []].flat().map(each => path.join(target, each));
		return {...outcome, worksheet, heading: table.rows[0]?.[worksheet.column] ?? '', files};
	});
};

const readWorksheet = (text: string, column?: string): {table: Table; worksheet: Worksheet} => {
	const table = tableOf(text);
	const worksheet = moodleWorksheet(table, column) ?? canvasWorksheet(table, column);
	if (worksheet === undefined) {
		throw new Error(
			"It is neither an assignment's grading worksheet from Moodle, nor a gradebook export from Canvas.",
		);
	}

	return {table, worksheet};
};

/** The tables and pages are brought up to date too, so that they show what is exported. */
const openGradebook = async (folder: string, options: ExportOptions): Promise<Gradebook> => {
	const {listener} = options;
	const record = readRecord(folder);
	const {students} = record;
	if (students.length === 0) {
		throw new InputError(`${folder} holds no grades. Run aufair grade first, or name its --out.`);
	}

	const settings = settleWith(options, record);
	const state = stateAfter(options, {settings, students, before: students, folders: [folder], listener});
	return updateGradebook(folder, state, listener, async () => undefined);
};

const fill = (
	worksheet: Worksheet,
	rows: Row[],
): Omit<Export, 'worksheet' | 'heading' | 'files'> & {recipients: Recipient[]} => {
	const {participants, column} = worksheet;
	const matches = matchRows(rows, worksheet);
	const claims = new Map<Participant, Row[]>();
	for (const {row, members} of matches) {
		members.forEach(member => claims.set(member, [...(claims.get(member) ?? []), row]));
	}

	const outcome: ReturnType<typeof fill> = {
		...{filled: [], changed: [], withheld: [], withoutFeedback: [], byName: [], recipients: []},
		onlyInGradebook: matches.filter(({members}) => members.length === 0).map(({row}) => row),
		onlyInWorksheet: participants.filter(each => !claims.has(each)),
	};
	for (const {row, members, by} of matches.filter(each => each.members.length > 0)) {
		const rival = members.flatMap(each => claims.get(each) ?? []).find(each => each !== row);
		const reason =
			rival === undefined
				? reasonToWithhold(row, members)
				: `${rival.slug} is found as the same student. If it is, take one out with grade --remove.`;
		if (reason !== undefined) {
			outcome.withheld.push({row, reason});
			continue;
		}

		const mark = markFor(row.total ?? 0, worksheet);
		outcome.changed.push(
			...members.filter(({cells}) => cells[column] !== '' && numberIn(cells[column]) !== numberIn(mark)),
		);
		outcome.filled.push(...members);
		members.forEach(({cells}) => (cells[column] = mark));
		outcome.byName.push(...(by === 'name' ? [{row, members}] : []));
		const ids = by === 'group' ? [row.judgement.id ?? []].flat() : members.map(({id}) => id);
		outcome.recipients.push(...ids.map(id => ({row, id})));
		outcome.withoutFeedback.push(...(ids.length === 0 ? [row] : []));
	}

	return outcome;
};

const reasonToWithhold = ({judgement, score, total}: Row, members: Participant[]): string | undefined => {
	if (total === undefined) {
		return judgement.notGraded?.split('\n')[0];
	}

	// Moodle would skip such a mark without a word.
	const excess = total > 100 ? `Its ${total} points are above the maximum.` : undefined;
	return describeStake(judgement, score) ?? excess ?? members.map(({exemption}) => exemption).find(Boolean);
};

/** Scales points of 100 to the column's maximum, and writes them with its decimal sign. */
const markFor = (total: number, {maximum}: Worksheet): string => {
	const sign = /,\d{1,2}$/.test(maximum) ? ',' : '.';
	return (Math.round(total * numberIn(maximum) + 1e-6) / 100).toFixed(2).replace('.', sign);
};
