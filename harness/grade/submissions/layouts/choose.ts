/** Settles how a download is laid out, or asks. */
import {quote} from 'shlex';
import {InputError} from '../../../errors.js';
import {printable} from '../../../printable.js';
import type {FolderEntry} from '../folders.js';
import type {Layout} from './layout.js';
import {parseLayout, plain} from './parse.js';
import {readingsOf, type Download, type Reading} from './reading.js';
import {layouts} from './table.js';

export type LayoutChoice = {
	/** The value of --layout. */
	layout?: string;
	/** The course's layout, or that of an earlier run. It counts for each download in which an entry fits it. */
	usualLayout?: string;
	/** If this is set, a system's usual layout that may fit by chance must give only these ids. */
	knownIds?: Set<string | undefined>;
};

export type Subject = Download & {
	/** What messages call the download. */
	input: string;
	/** A zip file's lone top folder is the download itself, and no submission. */
	isZipped: boolean;
	/** Resolves to whether two or more of these have a solution in them. */
	haveSolutions: (entries: FolderEntry[]) => Promise<boolean>;
};

export const chooseReading = async (
	subject: Subject,
	{layout, usualLayout, knownIds}: LayoutChoice,
): Promise<Reading> => {
	const named = layout ?? usualLayout;
	const given = named === undefined ? undefined : readingIn(subject, parseLayout(named));
	const isDoubtful = (reading: Reading): boolean =>
		layouts.includes(reading.layout) &&
		!reading.layout.isMarked &&
		!isTelling(reading) &&
		reading.owners.some(({owner}) => knownIds?.has(owner.id) === false);
	if (given !== undefined && (layout !== undefined || !isDoubtful(given))) {
		// Anything fits the plain layout, so its use for an earlier download says nothing against a system's own words.
		return layout === undefined && given.layout === plain
			? (markedAmong(systemReadings(subject))[0] ?? given)
			: given;
	}

	if (layout !== undefined) {
		const entries = examples(
			readingsOf(subject, plain)
				.at(-1)
				?.strays.map(({name}) => name) ?? [],
		);
		throw new InputError(printable(`No entry of ${subject.input} fits --layout ${layout}. It has ${entries}.`));
	}

	return assume(subject);
};

/** A lone folder that fits by chance, such as "Lab (3)", gives way if all that is in it fits too. */
const readingIn = (subject: Subject, layout: Layout): Reading | undefined => {
	if (layout === plain) {
		return plainReadings(subject)[0];
	}

	const [outer, inner] = readingsOf(subject, layout).filter(({owners}) => owners.length > 0);
	return !layout.isMarked && inner !== undefined && isWhole(inner) && isTelling(inner) ? inner : outer;
};

const plainReadings = (subject: Subject): [Reading, ...Reading[]] => {
	const all = readingsOf(subject, plain);
	return all.slice(subject.isZipped && all.length > 1 ? 1 : 0) as [Reading, ...Reading[]];
};

const systemReadings = (subject: Subject): Reading[] =>
	distinct(layouts.flatMap(layout => readingIn(subject, layout) ?? []));

const isWhole = ({strays}: Reading): boolean => strays.length === 0;

const markedAmong = (readings: Reading[]): Reading[] => readings.filter(each => each.layout.isMarked && isWhole(each));

/**
 * A system's layout is assumed if every entry fits it, not by chance, and no other system's fits as well. The plain one
 * is assumed if nothing speaks for another.
 */
const assume = async (subject: Subject): Promise<Reading> => {
	const all = systemReadings(subject);
	const marked = markedAmong(all);
	const [best, ...others] = marked.length > 0 ? marked : all.filter(each => isWhole(each) && isTelling(each));
	if (best !== undefined && others.length === 0) {
		return best;
	}

	const [asPlain, ...inner] = plainReadings(subject);
	const rivals = all.filter(each => isWhole(each) || isTelling(each));
	const innermost = inner.at(-1);
	if (rivals.length === 0 && innermost !== undefined && (await subject.haveSolutions(innermost.strays))) {
		rivals.push(
			...readingsOf(subject, parseLayout(`${'*/'.repeat(readingsOf(subject, plain).length - 1)}{name}`), 0),
		);
	}

	if (rivals.length === 0) {
		return asPlain;
	}

	const lines = [
		`It is unclear how ${subject.input} is laid out. Choose one of these readings, or give a pattern of your own:`,
		...[...rivals, asPlain].map(each => `  --layout ${quote(each.layout.name)}: ${describeReading(each, rivals)}`),
		"A pattern is the name of a student's file or folder, such as --layout 'lab3_{id}_{name}.zip'.",
	];
	throw new InputError(printable(lines.join('\n')));
};

/** Whether a reading tells several students apart, with one name for each id. Chance seldom does. */
const isTelling = ({layout, owners}: Reading): boolean => {
	const count = (field: 'name' | 'id' | 'key'): number => new Set(owners.map(({owner}) => owner[field])).size;
	return layout.isMarked
		? count('key') > 1
		: count('name') > 1 && (layout.depth !== undefined || count('id') === count('key'));
};

/** Of the readings that give each entry the same owner, the first stays. */
const distinct = (readings: Reading[]): Reading[] => {
	const ownersIn = ({owners}: Reading): string => JSON.stringify(owners.map(({owner}) => owner));
	const keys = readings.map(each => ownersIn(each));
	return readings.filter((each, index) => each.layout.isMarked === true || keys.indexOf(keys[index] ?? '') === index);
};

const peopleIn = ({owners}: Reading): string[] => [
	...new Set(owners.map(({owner: {name, id}}) => (id === undefined ? name : `${name} (${id})`))),
];

/** The examples start with those in which it differs from its rivals. */
const describeReading = (reading: Reading, rivals: Reading[]): string => {
	const {owners, strays} = reading;
	const inRivals = new Set(rivals.filter(each => each !== reading).flatMap(each => peopleIn(each)));
	const people = peopleIn(reading).sort((a, b) => Number(inRivals.has(a)) - Number(inRivals.has(b)));
	const unfit = strays.map(({name}) => name);
	const count = people.length + unfit.length;
	const names = owners.length === 0 ? unfit : people;
	const rest = owners.length > 0 && unfit.length > 0 ? `; these do not fit, and stand alone: ${examples(unfit)}` : '';
	return `${count} submission${count === 1 ? '' : 's'}, ${examples(names)}${rest}`;
};

const examples = (names: string[]): string =>
	names.slice(0, 4).join(', ') + (names.length > 4 ? ` and ${names.length - 4} more` : '') || 'nothing';
