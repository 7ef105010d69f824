/** Reads a download, and works out what it changes in the gradebook. `grade` and `--list` both start here. */
import {quote} from 'shlex';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {enrol, type HandIn} from './enrol.js';
import {
	confirm,
	gradesFolderIn,
	readRecord,
	settleWith,
	stateAfter,
	type Decisions,
	type Entry,
	type SettingsOptions,
	type State,
} from './gradebook/index.js';
import {identityOf, inShard, labelled, listSubmissions, type Listing, type Shard} from './submissions/index.js';

export type IntakeOptions = SettingsOptions & Decisions & {out: string; shard?: Shard; listener: Listener};

export type Intake = Omit<Listing, 'submissions'> & {
	/** Those of this shard. */
	submissions: HandIn[];
	state: State;
	/** The students whom only an earlier download had. */
	absent: Entry[];
	remarks: string[];
};

export const takeIn = async (input: string, scratch: string, options: IntakeOptions): Promise<Intake> => {
	const {out, shard, listener} = options;
	const folder = gradesFolderIn(out);
	const record = readRecord(folder);
	const settings = settleWith(options, record);
	// A layout that is only remembered may not be this download's, unless it finds students whom the gradebook has.
	const isRemembered = settings.layout !== options.course?.layout;
	const knownIds = isRemembered ? new Set(record.students.map(({id}) => id)) : undefined;
	const choice = {layout: options.layout, usualLayout: settings.layout, knownIds};
	const listing = await listSubmissions(input, {out, scratch, ...choice});
	const found: HandIn[] = [];
	for (const submission of listing.submissions) {
		found.push({...submission, handIn: await identityOf(submission)});
	}

	const own = new Set(inShard(found, shard));
	const {handIns, students, remarks} = enrol(record.students, found, own, options.confirm ?? []);
	const state = stateAfter(options, {
		// A late download may be too small to show its layout.
		settings: {...settings, layout: settings.layout ?? (listing.layout === 'plain' ? undefined : listing.layout)},
		...{students, before: record.students, folders: [folder], listener},
	});
	const entries = new Map(labelled(state.students).map(entry => [entry.slug, entry]));
	const present = new Set(handIns.map(({slug}) => slug));
	const removed = state.students.filter(({slug, isRemoved}) => isRemoved && present.has(slug));
	return {
		...listing,
		submissions: handIns.flatMap(each => {
			const {label = each.slug, isElsewhere, isRemoved} = entries.get(each.slug) ?? {};
			return (isElsewhere ?? isRemoved) ? [] : {...each, label};
		}),
		state,
		absent: state.students.filter(({slug, isRemoved}) => !isRemoved && !present.has(slug)),
		remarks: [
			...remarks,
			...removed.map(({name, slug}) => `${name} is removed. ${confirm(slug)} brings them back.`),
		],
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
