/** All that a gradebook stores besides the judgements, and what a run changes in it. */
import type {Listener} from '../../events.js';
import {printableLine} from '../../printable.js';
import {rubricOf} from '../rubric.js';
import {readChoices, studentNamed, withUses, writeChoices, type Choices} from './choices.js';
import type {Entry} from './entries.js';
import {readMarksFile} from './marks/read-file.js';
import {readMarks, withReplacement, writeMarks, type Marks} from './marks/store.js';
import {writeRecord} from './record.js';
import type {Settings} from './settings.js';

export type State = {settings: Settings; students: Entry[]; marks: Marks; choices: Choices};

/** The teacher's decisions, as the options give them. */
export type Decisions = {
	/** A CSV file of marks, which replace the stored ones. */
	marks?: string;
	use?: string[];
	/** The students whose marks and choice are to hold for their present hand-in, and who are to be in the book. */
	confirm?: string[];
	/** The students to take out. */
	remove?: string[];
};

/** `before` has the entries as they were before this run. `folders` has the gradebook, and any that it merges. */
type Run = Pick<State, 'settings' | 'students'> & {before: Entry[]; folders: string[]; listener: Listener};

/** Nothing is written yet, so a mistake in any of the decisions changes nothing. */
export const stateAfter = (decisions: Decisions, {settings, students, before, folders, listener}: Run): State => {
	const slugsOf = (option: string, words: string[] = []): string[] =>
		words.map(word => studentNamed(option, word, students).slug);
	const [confirmed, removed] = [slugsOf('--confirm', decisions.confirm), slugsOf('--remove', decisions.remove)];
	const {reader} = rubricOf(settings.rubric, settings.tests);
	const stored = readMarks(folders, students);
	const marks =
		decisions.marks === undefined
			? stored
			: withReplacement(stored, readMarksFile(decisions.marks, students, reader, listener), before);
	const choices = withUses(new Map(folders.flatMap(each => [...readChoices(each)])), decisions.use ?? [], students);

	// A decision that is about no hand-in yet is about the present one.
	for (const {slug, handIn} of students) {
		for (const decision of [marks.get(slug), choices.get(slug)].filter(each => each !== undefined)) {
			decision.handIn = confirmed.includes(slug) ? handIn : (decision.handIn ?? handIn);
		}
	}

	const lost = [...stored.values()].filter(each => each.marks.length > 0 && marks.get(each.slug)?.marks.length === 0);
	if (lost.length > 0) {
		const names = printableLine(lost.map(({name}) => name).join(', '));
		listener({
			type: 'note',
			text: `${decisions.marks} replaces all marks, and has none for these, who had some: ${names}.`,
		});
	}

	const isRemoved = ({slug, isRemoved: was}: Entry): true | undefined =>
		removed.includes(slug) || (confirmed.includes(slug) ? undefined : was);
	return {settings, students: students.map(entry => ({...entry, isRemoved: isRemoved(entry)})), marks, choices};
};

export const writeState = async (folder: string, {settings, students, marks, choices}: State): Promise<void> => {
	// The decisions go first. They name their hand-in, and so are right with either record.
	await writeMarks(folder, marks);
	await writeChoices(folder, choices);
	await writeRecord(folder, settings, students);
};
