import {exportMarks, type ExportOptions} from '../grade/export/index.js';
import {displayPath} from '../host/paths.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';
import {printSection, withId} from './print-section.js';

export default async function courseExport(options: Omit<ExportOptions, 'listener'>): Promise<number> {
	const result = await withDisplay(async ({listener}) => exportMarks({...options, listener}));
	const {worksheet, heading, filled, changed, withheld, onlyInGradebook, onlyInWorksheet, files} = result;
	const {system, maximum, participants} = worksheet;
	printSection(
		'Without a final mark, and left as they were',
		withheld.map(({row, reason}) => `${withId(row.judgement)}: ${reason}`),
	);
	printSection(
		'Only in the gradebook',
		onlyInGradebook.map(({judgement, total}) => `${withId(judgement)}: ${total ?? 'not graded'}`),
	);
	printSection(`Only in ${options.into}, and left as they were`, onlyInWorksheet.map(withId));
	printSection(
		'Found by name alone',
		result.byName.map(({row, members}) => `${withId(row.judgement)}: ${members.map(withId).join(', ')}`),
	);
	printSection(`Had another mark in ${system}`, changed.map(withId));
	printSection(
		'Without a feedback file, which Moodle does not take for the default group',
		result.withoutFeedback.map(({judgement}) => withId(judgement)),
	);

	const count = `${filled.length} of ${participants.length}`;
	printSection(
		`Filled in ${count} marks, in ${system}'s column "${heading}", out of ${maximum}`,
		files.map(file => displayPath(file)),
	);
	return withheld.length + onlyInGradebook.length > 0 ? exitStatus.badInput : exitStatus.success;
}
