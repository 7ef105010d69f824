import path from 'node:path';
import {InputError} from '../errors.js';
import {SubmissionError} from '../grade/errors.js';
import {describeStake, findingsOf, merge, sameAsAnswer, withRuleName, type Row} from '../grade/gradebook/index.js';
import {grade, type GradeOptions} from '../grade/index.js';
import {listContents} from '../grade/list.js';
import {readRubric} from '../grade/rubric.js';
import {displayPath} from '../host/paths.js';
import {printable, printableLine} from '../printable.js';
import {exitStatus, exitStatusOf} from '../status.js';
import {withDisplay} from './display.js';

type Options = Omit<GradeOptions, 'rubric' | 'configs' | 'listener' | 'onRow'> & {
	rubric?: string;
	config?: string[];
	merge?: true;
	list?: true;
};

export default async function gradeCommand(options: Options, inputs: string[]): Promise<number> {
	const [input = ''] = inputs;
	if (inputs.length > 1 && !options.merge) {
		throw new InputError('Give one folder or download, with all submissions. Only --merge takes several.');
	}

	if (options.list) {
		return list(input, options);
	}

	const rubric = readRubric(options.rubric, options.tests);
	let status: number = exitStatus.badInput;
	const rows = await withDisplay(async ({listener, print}) => {
		const onRow: GradeOptions['onRow'] = (row, {isNew, error}) => {
			print(describeRow(row, isNew));
			if (row.total === undefined && error !== undefined && !isAboutSubmission(error)) {
				status = exitStatus.failedBuildOrBoot;
			}
		};

		const configs = options.config ?? [];
		return options.merge
			? merge(inputs, {...options, rubric, listener})
			: grade(input, {...options, rubric, configs, listener, onRow});
	});

	const open = rows.filter(({total}) => total === undefined);
	if (open.length > 0) {
		console.log('\nNot graded, and tried again on the next run:');
		for (const {judgement} of open) {
			console.log(printable(`  ${judgement.name}: ${judgement.notGraded?.split('\n', 6).join('\n      ')}`));
		}
	}

	const remarks = rows.flatMap(({judgement, score}) =>
		[describeStake(judgement, score) ?? [], judgement.equalsAnswer ? sameAsAnswer : []]
			.flat()
			.map(remark => printableLine(`  ${judgement.name}: ${remark}`)),
	);
	if (remarks.length > 0) {
		console.log(`\nFor you to read:\n${remarks.join('\n')}`);
	}

	const counts = `${rows.length - open.length} graded${open.length > 0 ? `, ${open.length} not graded` : ''}`;
	console.log(`\n${counts}: ${displayPath(path.join(options.out, 'grades/index.html'))}`);
	return open.length > 0 ? status : exitStatus.success;
}

const isAboutSubmission = (error: unknown): boolean =>
	error instanceof SubmissionError || exitStatusOf(error) === exitStatus.badInput;

const list = async (input: string, options: Options): Promise<number> => {
	let [count, unusable, guessed] = [0, 0, 0];
	await withDisplay(async ({listener, print}) =>
		listContents(input, {...options, listener}, listed => {
			const {name, id} = listed.submission;
			const what = 'found' in listed ? listed.found : `CANNOT BE GRADED. ${listed.problem}`;
			print(printable(`${name}${id === undefined ? '' : ` (${id})`}: ${what}`.replaceAll('\n', '\n    ')));
			count++;
			unusable += 'found' in listed ? 0 : 1;
			guessed += 'found' in listed && listed.isGuess ? 1 : 0;
		}),
	);

	const unknown = guessed > 0 ? ` Only grading will tell for ${guessed} more, too large to read at a glance.` : '';
	console.log(`\n${count - unusable - guessed} of ${count} submissions can be graded.${unknown}`);
	return unusable > 0 ? exitStatus.badInput : exitStatus.success;
};

const describeRow = ({judgement, score, total}: Row, isNew: boolean): string => {
	const [finding] = findingsOf(judgement);
	const stake = score?.atStake ? ` (needs a reader, ${score.atStake} at stake)` : '';
	const line = `${total?.toFixed(1).padStart(5) ?? '    -'}  ${judgement.name}${isNew ? '' : ' (unchanged)'}${stake}`;
	return printableLine(finding === undefined ? line : `${line}: ${withRuleName(finding)}`);
};
