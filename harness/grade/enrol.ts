/** Works out which of a gradebook's students a download has, and what their entries become. */
import {confirm, matcher, studentNamed, studentsNamed, successor, type Entry} from './gradebook/index.js';
import type {Submission} from './submissions/index.js';

/** A submission with its digest. */
export type HandIn = Submission & {handIn: string};

export type Enrolment = {
	/** The submissions under the slugs of their entries. One that a later hand-in has replaced is left out. */
	handIns: HandIn[];
	students: Entry[];
	/** What the teacher should know of these changes. */
	remarks: string[];
};

/** `own` has the submissions of this shard, and `confirmed` the values of --confirm. */
export const enrol = (known: Entry[], found: HandIn[], own: Set<HandIn>, confirmed: string[]): Enrolment => {
	const find = matcher(known, found);
	const matched = new Set(found.map(each => find(each)));
	const formerOf = formerEntries(
		known.filter(entry => !matched.has(entry)),
		found,
	);
	const students = new Map(known.map(entry => [entry.slug, entry]));
	const seen = new Date().toISOString();
	const [handIns, remarks]: [HandIn[], string[]] = [[], []];
	for (const submission of found) {
		const {slug, name, id, layout, handIn, time, entries} = submission;
		const former = formerOf.get(submission) ?? [];
		const old = find(submission) ?? (former.length === 1 && former[0]?.isWhole ? former[0].entry : undefined);
		for (const {entry} of former.filter(each => each.entry !== old && students.delete(each.entry.slug))) {
			remarks.push(`${entry.name} is no longer a row of its own, since this download is read otherwise.`);
		}

		if (old !== undefined && isEarlier(submission, old) && !confirmed.some(word => isNamed(word, old, known))) {
			const advice = `To go back to it, add ${confirm(old.slug)}.`;
			remarks.push(`${old.name}: the gradebook keeps a later hand-in than this one. ${advice}`);
			continue;
		}

		remarks.push(...(old === undefined || old.name === name ? [] : [`${old.name} is now called ${name}.`]));
		const entry: Entry = {
			slug,
			name,
			id,
			layout,
			handIn,
			time,
			entries,
			seen,
			isElsewhere: own.has(submission) ? undefined : true,
		};
		const next = old === undefined ? entry : successor(old, entry);
		students.set(next.slug, next);
		handIns.push({...submission, slug: next.slug});
	}

	return {handIns, students: [...students.values()], remarks};
};

const isEarlier = ({handIn, time = Infinity}: HandIn, entry: Entry): boolean =>
	time < (entry.time ?? -Infinity) || (entry.earlier ?? []).includes(handIn);

const isNamed = (word: string, entry: Entry, known: Entry[]): boolean =>
	studentsNamed(word, known).includes(entry) && studentNamed('--confirm', word, known) === entry;

/**
 * Finds the entries that stood for the same files under another layout, or for a group that has changed its members.
 * `isWhole` says that all of it is now this one submission's.
 */
const formerEntries = (unmatched: Entry[], found: HandIn[]): Map<HandIn, Array<{entry: Entry; isWhole: boolean}>> => {
	const traitsOf = ({
		layout,
		id = '',
		name,
		entries = [name],
	}: Pick<Entry, 'layout' | 'id' | 'name' | 'entries'>): string[] =>
		layout === 'gradescope'
			? id.split(', ').map(member => `member ${member}`)
			: entries.map(each => `entry ${each}`);
	const owners = new Map(found.flatMap(each => traitsOf(each).map(trait => [trait, each] as const)));
	const former = new Map<HandIn, Array<{entry: Entry; isWhole: boolean}>>();
	for (const entry of unmatched) {
		const heirs = new Set(traitsOf(entry).map(trait => owners.get(trait)));
		// What this download lacks of it keeps its row.
		for (const heir of heirs.has(undefined) ? [] : [...heirs].filter(each => each !== undefined)) {
			former.set(heir, [...(former.get(heir) ?? []), {entry, isWhole: heirs.size === 1}]);
		}
	}

	return former;
};
