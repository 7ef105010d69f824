/** Canvas's export of its gradebook. */
import {chooseColumn, numberIn, type Table, type Worksheet} from './worksheet.js';

const exemptions = new Map([
	['EX', 'Canvas has them as excused'],
	['N/A', 'Canvas does not give them this assignment'],
]);

/** The students' rows have an id. Above them is the row "Points Possible". An assignment's heading ends with its id. */
export const canvasWorksheet = ({rows: [headings = [], ...rows]}: Table, wanted?: string): Worksheet | undefined => {
	const idColumn = headings[0] === 'LastName' ? 2 : 1;
	const maxima = rows.slice(0, 2).find(cells => cells[0]?.trim() && cells[idColumn] === '');
	const students = rows.filter(cells => cells[idColumn] !== '');
	if (maxima === undefined || !students.every(cells => /^\d+$/.test(cells[idColumn] ?? ''))) {
		return undefined;
	}

	const assignments = [...headings.keys()].filter(index => /\(\d+\)$/.test(headings[index] ?? ''));
	const candidates = assignments.filter(index => numberIn(maxima[index]) >= 0);
	if (candidates.length === 0) {
		throw new Error('It has no assignment that takes points. Publish that in Canvas, and export again.');
	}

	const column = chooseColumn(headings, candidates, wanted);
	if (numberIn(maxima[column]) === 0) {
		throw new Error(`${headings[column]} has 0 points. Give it some in Canvas, and export again.`);
	}

	const participants = students.map(cells => ({
		id: cells[idColumn] ?? '',
		name: cells.slice(0, idColumn).join(', '),
		aliases: cells.slice(idColumn + 1, assignments[0]),
		groups: [],
		cells,
		exemption: exemptions.get(cells[column]?.toUpperCase() ?? ''),
	}));
	return {system: 'Canvas', participants, column, maximum: maxima[column] ?? ''};
};
