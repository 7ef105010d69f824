import type {Intake} from '../grade/intake.js';
import {listContents, type Listed} from '../grade/list.js';
import {printable} from '../printable.js';
import {exitStatus} from '../status.js';
import {withDisplay} from './display.js';
import {withId} from './print-section.js';

type Options = Omit<Parameters<typeof listContents>[1], 'listener' | 'onIntake' | 'onListed'>;

/** Implements `aufair grade --list`. */
export const list = async (input: string, options: Options): Promise<number> => {
	const all: Listed[] = [];
	await withDisplay(async ({listener, print}) =>
		listContents(input, {
			...options,
			listener,
			onIntake: intake => print(describeIntake(intake)),
			onListed(listed) {
				all.push(listed);
				print(printable(describeListed(listed)));
			},
		}),
	);

	const unusable = all.filter(each => 'problem' in each).length;
	const guessed = all.filter(each => 'found' in each && each.isGuess).length;
	const unknown = guessed > 0 ? ` Only grading will tell for ${guessed} more, too large to read at a glance.` : '';
	console.log(`\n${all.length - unusable - guessed} of ${all.length} submissions can be graded.${unknown}`);
	return unusable > 0 ? exitStatus.badInput : exitStatus.success;
};

/** Names the layout, and each entry that is in no submission or does not fit. */
export const describeIntake = ({layout, leftOut, submissions, absent, remarks}: Intake): string => {
	const names = submissions.map(({name}) => name);
	const strays = submissions.filter(each => each.layout === undefined && layout !== 'plain').map(({name}) => name);
	const ids = submissions.flatMap(({id}) => id ?? []).sort();
	const shared = new Set(ids.filter((id, index) => id === ids[index + 1]));
	const lines = [
		`Layout: ${layout}`,
		leftOut.length > 0 ? `Left out, as nobody's work: ${leftOut.join(', ')}` : [],
		strays.length > 0 ? `Not of that layout, so each is a submission by itself: ${strays.join(', ')}` : [],
		names.some(name => /%[89A-F][\dA-F]/.test(name))
			? 'Some names are not UTF-8. Their bytes are shown as %XX.'
			: [],
		[...shared].map(id => `The id ${id} comes with several names, so each has its own row.`),
		remarks,
		absent.length > 0 ? `The gradebook keeps ${absent.length} more from earlier downloads.` : [],
		layout === 'plain' && names.length === 1 && absent.length === 0
			? `If ${names[0]} holds the whole class, give that folder instead.`
			: [],
	];
	return printable(`${lines.flat().join('\n')}\n`);
};

const describeListed = ({submission, hasOldMarks, ...listed}: Listed): string => {
	const {layout, entries, attempts} = submission;
	const tests = 'found' in listed ? listed.tests : undefined;
	return [
		`${withId(submission)}: ${'found' in listed ? listed.found : `CANNOT BE GRADED. ${listed.problem}`}`,
		layout === undefined ? [] : `From: ${entries.join(', ') || 'no entry'}`,
		attempts.length > 0 ? `Attempts: ${attempts.join('; ')}. The last counts, unless --use names another.` : [],
		tests === undefined ? [] : `Tests: ${tests.join(', ') || 'none'}`,
		hasOldMarks ? 'It has changed since its marks were given, and will wait for --confirm.' : [],
	]
		.flat()
		.join('\n')
		.replaceAll('\n', '\n    ');
};
