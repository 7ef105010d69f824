/** Finds the rows of a worksheet that each submission stands for. Two systems may give one number to two students. */
import type {Row} from '../gradebook/index.js';
import type {Participant, Worksheet} from './worksheet.js';

/** A submission's participants: none, one, or the members of a group, and what they were found by. */
export type Match = {row: Row; members: Participant[]; by: 'id' | 'group' | 'name'};

export const matchRows = (rows: Row[], worksheet: Worksheet): Match[] => {
	const {participants} = worksheet;
	const bySystemId = systemIdFinder(rows, worksheet);
	const byGroup = groupFinder(participants);
	const byAlias = finderOfOne(participants, ({aliases}) => aliases, aliasKey);
	const byName = finderOfOne(participants, ({name, aliases}) => [name, ...aliases], anyOrder);
	// Gradescope gives a group the ids of all its members.
	const byOwnId = ({judgement: {id}}: Row): Participant[] => id?.split(', ').flatMap(each => byAlias(each)) ?? [];
	const hasSameKindOfId = rows.some(row => !isOfSystem(row) && byOwnId(row).length > 0);
	return rows.map((row): Match => {
		const {name, id} = row.judgement;
		const hasOwnId = hasSameKindOfId && id !== undefined && !isOfSystem(row);
		const members = hasOwnId ? byOwnId(row) : bySystemId(row);
		if (members.length > 0 || hasOwnId) {
			return {row, members, by: 'id'};
		}

		if (isOfSystem(row)) {
			return {row, members: row.layout === 'moodle' ? byGroup(name) : [], by: 'group'};
		}

		return {row, members: byName(name.replace(/(\.(zip|tar|t?[gx]z|bz2|zst|patch|diff|c))+$/i, '')), by: 'name'};
	});
};

/** Whether its id is a number of Moodle's or Canvas's, and so no student number. */
const isOfSystem = ({layout = ''}: Row): boolean => /^(moodle|canvas(-groups|-anonymous)?)$/.test(layout);

const systemIdFinder = (rows: Row[], {system, participants}: Worksheet): ((row: Row) => Participant[]) => {
	const byId = indexBy(participants, ({id}) => [id]);
	const sameId = ({judgement: {id = ''}}: Row): Participant[] => byId.get(id) ?? [];
	const agrees = (row: Row): boolean => sameId(row).some(each => haveSameName(row, each));
	// Moodle numbers participants and groups separately. One name that agrees shows that these are participants.
	const areParticipants = system === 'Moodle' && rows.some(row => row.layout === 'moodle' && agrees(row));
	// Canvas numbers its users across all courses, and names a group's files after the group.
	const isKnown = ({layout}: Row): boolean =>
		layout === 'moodle'
			? areParticipants
			: system === 'Canvas' && (layout === 'canvas' || layout === 'canvas-groups');
	return row => (isKnown(row) || agrees(row) ? sameId(row) : []);
};

/**
 * Moodle may put the group or the login before a name. In blind marking, the name is the word that starts the
 * identifier. A pattern with only an id gives no name to compare.
 */
const haveSameName = (
	{layout, judgement: {name, id}}: Row,
	{name: theirs, cells: [identifier = '']}: Participant,
): boolean => {
	const own = lettersOf(name);
	if (theirs === '' || name === id) {
		return layout === 'moodle' || name === id || lettersOf(identifier) === own + id;
	}

	return own.endsWith(lettersOf(theirs)) || anyOrder(theirs) === anyOrder(name) || lettersOf(identifier) === own + id;
};

/** Moodle drops some signs from a group's name in a download. If two groups then have the same, neither is found. */
const groupFinder = (participants: Participant[]): ((name: string) => Participant[]) => {
	const keyOf = (name: string): string =>
		name
			.normalize()
			.replaceAll(/amp;|[&<>"`|':\\/]/g, '')
			.replaceAll(/[_\s]+/g, ' ')
			.trim();
	const index = indexBy(participants, ({groups}) => groups.map(group => keyOf(group)));
	return name => {
		const members = index.get(keyOf(name)) ?? [];
		const names = members.flatMap(({groups}) => groups.filter(group => keyOf(group) === keyOf(name)));
		return new Set(names).size === 1 ? members : [];
	};
};

const finderOfOne = (
	participants: Participant[],
	textsOf: (participant: Participant) => string[],
	keyOf: (text: string) => string,
): ((text: string) => Participant[]) => {
	const index = indexBy(participants, each => textsOf(each).map(text => keyOf(text)));
	return text => {
		const found = index.get(keyOf(text)) ?? [];
		return found.length === 1 ? found : [];
	};
};

const indexBy = (
	participants: Participant[],
	keysOf: (participant: Participant) => string[],
): Map<string, Participant[]> => {
	const index = new Map<string, Participant[]>();
	for (const participant of participants) {
		for (const key of new Set(keysOf(participant).filter(Boolean))) {
			const list = index.get(key) ?? [];
			list.push(participant);
			index.set(key, list);
		}
	}

	return index;
};

/** Spreadsheets drop the zeros before a number. */
const aliasKey = (text: string): string =>
	text
		.trim()
		.toLowerCase()
		.replace(/^0+(?=\d+$)/, '');

/** Systems drop punctuation from the names in a download. */
const wordsOf = (text: string): string[] =>
	text
		.normalize('NFKC')
		.toLowerCase()
		.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

const lettersOf = (text: string): string => wordsOf(text).join('');

const anyOrder = (text: string): string => wordsOf(text).sort().join(' ');
