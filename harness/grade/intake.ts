/** Reads a download, and works out what it changes in the gradebook. `grade` and `--list` both start here. */
import {quote} from 'shlex';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {
	confirm,
	gradesFolderIn,
	matcher,
	readRecord,
	settleWith,
	stateAfter,
	type Decisions,
	type Entry,
	type SettingsOptions,
	type State,
} from './gradebook/index.js';
import {
	identityOf,
	inShard,
	labelled,
	listSubmissions,
	type Listing,
	type Shard,
	type Submission,
} from './submissions/index.js';

export type IntakeOptions = SettingsOptions & Decisions & {out: string; shard?: Shard; listener: Listener};

/** A submission under the slug that its student has in the gradebook, with its digest. */
export type HandIn = Submission & {handIn: string};

export type Intake = Omit<Listing, 'submissions'> & {
	/** Those of this shard. */
	submissions: HandIn[];
	state: State;
	/** The students whom only an earlier download had. */
	absent: Entry[];
};

export const takeIn = async (input: string, scratch: string, options: IntakeOptions): Promise<Intake> => {
	const {out, shard, listener} = options;
	const folder = gradesFolderIn(out);
	const record = readRecord(folder);
	const settings = settleWith(options, record);
	const listing = await listSubmissions(input, {out, scratch, layout: options.layout, usualLayout: settings.layout});
	const find = matcher(record.students, listing.submissions);
	const found = [];
	for (const submission of listing.submissions) {
		const slug = find(submission)?.slug ?? submission.slug;
		found.push({...submission, slug, handIn: await identityOf(submission)});
	}

	const seen = new Date().toISOString();
	const own = new Set(inShard(found, shard));
	const entries = found.map((each): Entry => {
		const {slug, name, id, layout, handIn} = each;
		return {slug, name, id, layout, handIn, seen, isElsewhere: own.has(each) ? undefined : true};
	});
	const slugs = new Set(found.map(({slug}) => slug));
	const others = record.students.filter(({slug}) => !slugs.has(slug));
	const state = stateAfter(options, {
		// A late download may be too small to show its layout.
		settings: {...settings, layout: settings.layout ?? (listing.layout === 'plain' ? undefined : listing.layout)},
		...{students: [...others, ...entries], before: record.students, folders: [folder], listener},
	});
	const kept = new Set(state.students.map(({slug}) => slug));
	const labels = new Map(labelled(state.students).map(({slug, label}) => [slug, label]));
	return {
		...listing,
		submissions: [...own]
			.filter(({slug}) => kept.has(slug))
			.map(each => ({...each, label: labels.get(each.slug) ?? each.slug})),
		state,
		absent: others.filter(({slug}) => kept.has(slug)),
	};
};

/** Returns what the teacher has chosen in a submission. Throws if that was in another version of it. */
export const chosenIn = ({slug, label, handIn}: HandIn, {choices}: State): string[] => {
	const {files = [], handIn: then = handIn} = choices.get(slug) ?? {};
	if (then !== handIn) {
		throw new InputError(
			`Its hand-in has changed since ${files.join(' and ')} was chosen in it. ` +
				`Keep that with ${confirm(label)}, choose again with --use, ` +
				`or drop it with --use ${quote(`${label}=`)}.`,
		);
	}

	return files;
};
