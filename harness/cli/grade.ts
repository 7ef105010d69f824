import path from 'node:path';
import {InputError} from '../errors.js';
import {
	describeStake,
	findingsOf,
	sameAsAnswer,
	withRuleName,
	type Gradebook,
	type Row,
} from '../grade/gradebook/index.js';
import {grade, type GradeOptions} from '../grade/index.js';
import {judgesVersion} from '../grade/judgement.js';
import {merge} from '../grade/merge.js';
import {isAboutInput} from '../grade/up-to-date.js';
import {displayPath} from '../host/paths.js';
import {printableLine} from '../printable.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';
import {describeIntake, list} from './grade-list.js';
import {printSection, withId} from './print-section.js';

type Options = Omit<GradeOptions, 'listener' | 'onIntake' | 'onRow'> & {merge?: true; list?: true};

export default async function gradeCommand(options: Options, inputs: string[]): Promise<number> {
	const [input = ''] = inputs;
	if (inputs.length > 1 && !options.merge) {
		throw new InputError('Give one folder or download, with all submissions. Only --merge takes several.');
	}

	if (options.list) {
		return list(input, options);
	}

	let status: number = exitStatus.badInput;
	const book = await withDisplay(async ({listener, print}) => {
		const onRow: GradeOptions['onRow'] = (row, {isNew, error}) => {
			print(describeRow(row, isNew));
			if (row.total === undefined && error !== undefined && !isAboutInput(error)) {
				status = exitStatus.failedBuildOrBoot;
			}
		};

		return options.merge
			? merge(inputs, {...options, listener})
			: grade(input, {...options, listener, onRow, onIntake: intake => print(describeIntake(intake))});
	});
	printSummary(book);
	return book.rows.some(({total}) => total === undefined) ? status : exitStatus.success;
}

const printSummary = ({rows, folder, state, rubric}: Gradebook): void => {
	const open = rows.filter(({total}) => total === undefined);
	printSection(
		'Not graded, and tried again on the next run',
		open.map(({judgement}) => `${withId(judgement)}: ${judgement.notGraded?.split('\n', 12).join('\n')}`),
	);

	// The rubric's items are open for a whole class at once, so they get one line each.
	const unmarked = Object.keys(rubric.reader).flatMap(item => {
		const count = rows.filter(
			({score}) => score?.atStake && score.rules.some(({rule, isOpen}) => rule === item && isOpen),
		).length;
		return count > 0 ? `${item} has no mark yet for ${count}. Give that column to --marks.` : [];
	});
	const remarks = rows.flatMap(row => remarksOn(row).map(text => printableLine(`${withId(row.judgement)}: ${text}`)));
	const earlier = rows.filter(
		({judgement, score}) => score !== undefined && judgement.judges !== judgesVersion,
	).length;
	const stale =
		earlier > 0 ? [`Another version of aufair judged ${earlier}. Grade their hand-ins for today's verdicts.`] : [];
	printSection('For you to read', [...remarks, ...unmarked, ...stale]);

	const elsewhere = state.students.filter(({isRemoved}) => !isRemoved).length - rows.length;
	const counts = [
		`${rows.length - open.length} graded`,
		open.length > 0 ? `${open.length} not graded` : [],
		elsewhere > 0 ? `${elsewhere} left to other shards` : [],
	];
	console.log(`\n${counts.flat().join(', ')}: ${displayPath(path.join(folder, 'index.html'))}`);
};

const remarksOn = ({judgement, score}: Row): string[] => {
	const isOpenBesidesItems = score?.rules.some(({isOpen, isForReader}) => isOpen && !isForReader);
	const stake = isOpenBesidesItems ? describeStake(judgement, score) : undefined;
	return [stake ?? [], judgement.equalsAnswer ? sameAsAnswer : []].flat();
};

const describeRow = ({judgement, score, total}: Row, isNew: boolean): string => {
	const [finding] = findingsOf(judgement);
	const stake = score?.atStake ? ` (needs a reader, ${score.atStake} at stake)` : '';
	const who = `${withId(judgement)}${isNew ? '' : ' (unchanged)'}`;
	const line = `${total?.toFixed(1).padStart(5) ?? '    -'}  ${who}${stake}`;
	return printableLine(finding === undefined ? line : `${line}: ${withRuleName(finding)}`);
};
