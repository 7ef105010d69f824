import path from 'node:path';
import {InputError} from '../errors.js';
import {findingsOf, withRuleName} from '../grade/exports.js';
import {merge} from '../grade/gradebook.js';
import {grade, type GradeOptions} from '../grade/index.js';
import {readRubric, type Row} from '../grade/rubric.js';
import {exitStatus} from '../status.js';
import {displayPath} from '../host/paths.js';
import {withDisplay} from './display.js';

type Options = Omit<GradeOptions, 'rubric' | 'configs' | 'listener' | 'onRow'> & {
	rubric?: string;
	config?: string[];
	merge?: true;
};

export default async function gradeCommand(options: Options, folders: string[]): Promise<number> {
	const [folder = ''] = folders;
	if (folders.length > 1 && !options.merge) {
		throw new InputError('Give one folder, with an entry for each submission. Only --merge takes several.');
	}

	const rubric = readRubric(options.rubric);
	const rows = await withDisplay(async ({listener, print}) => {
		const onRow = (row: Row, isNew: boolean): void => print(describeRow(row, isNew));
		const configs = options.config ?? [];
		return options.merge
			? merge(folders, options.out, rubric, listener)
			: grade(folder, {...options, rubric, configs, listener, onRow});
	});
	const refused = rows.filter(({score}) => score === undefined).length;
	const counts = `${rows.length - refused} graded${refused > 0 ? `, ${refused} not judged` : ''}`;
	console.log(`\n${counts}: ${displayPath(path.join(options.out, 'grades/index.html'))}`);
	return refused > 0 ? exitStatus.badInput : exitStatus.success;
}

const describeRow = ({judgement, score}: Row, isNew: boolean): string => {
	const [finding] = findingsOf(judgement);
	const line = `${score?.total.toFixed(1).padStart(5) ?? '    -'}  ${judgement.name}${isNew ? '' : ' (unchanged)'}`;
	// Names and compiler messages come from students, so control characters in them must not reach the terminal.
	return (finding === undefined ? line : `${line}: ${withRuleName(finding)}`).replaceAll(/\p{Cc}/gu, '?');
};
