/** Moodle's grading worksheet. All of its words are translated, so its columns are known by their order. */
import {chooseColumn, numberIn, type Table, type Worksheet} from './worksheet.js';

/**
 * A row starts with "Participant 101", and then has the name and the site's own identifiers, the status, perhaps the
 * group and the marker, the grade, its maximum, and words.
 */
export const moodleWorksheet = ({rows: [headings = [], ...rows]}: Table, wanted?: string): Worksheet | undefined => {
	const identifiers = rows.map(([cell = '']) => /^(\D+)(\d+)$/.exec(cell));
	if (new Set(identifiers.map(match => match?.[1])).size !== 1 || identifiers[0] === null) {
		return undefined;
	}

	const isGrade = (index: number): boolean =>
		rows.every(cells => {
			const [grade, maximum, words = ''] = cells.slice(index, index + 3).map(cell => cell.trim());
			const isOwn = (grade === '' || numberIn(grade) >= 0) && /^\p{L}/u.test(words);
			return index >= 2 && isOwn && numberIn(maximum) === numberIn(rows[0]?.[index + 1]) && numberIn(maximum) > 0;
		});
	const candidates = [...headings.keys()].filter(index => isGrade(index));
	if (candidates.length === 0) {
		throw new Error(
			'It has no column of grades beside their maximum. Give the file as it was downloaded, ' +
				'and set the assignment to points, not to a scale.',
		);
	}

	const column = chooseColumn(headings, candidates, wanted);
	const participants = rows.map((cells, index) => ({
		id: identifiers[index]?.[2] ?? '',
		// In blind marking, only the status stands before the grade.
		name: column === 2 ? '' : (cells[1] ?? ''),
		aliases: cells.slice(2, column),
		groups: cells.slice(Math.max(2, column - 2), column),
		cells,
	}));
	return {system: 'Moodle', participants, column, maximum: rows[0]?.[column + 1] ?? ''};
};
