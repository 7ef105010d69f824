/** Finds the rows of a worksheet that a submission stands for. A number alone is not enough, unless it is Canvas's. */
import type {Row} from '../gradebook/index.js';
import type {Participant, Worksheet} from './worksheet.js';

/** Systems drop punctuation from the names in a download. */
const lettersOf = (text: string): string => wordsOf(text).join('');

const wordsOf = (text: string): string[] =>
	text
		.normalize('NFKC')
		.toLowerCase()
		.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];

const anyOrder = (text: string): string => wordsOf(text).sort().join(' ');

/** A submission's participants: one, the members of a group, or none. */
export type Match = {members: Participant[]; isGroup?: boolean};

export const participantFinder = ({system, participants}: Worksheet): ((row: Row) => Match) => {
	const byId = indexBy(participants, ({id}) => [id]);
	const byGroup = indexBy(participants, ({groups}) => groups.map(group => lettersOf(group)));
	const byWord = indexBy(participants, ({name, aliases}) => [name, ...aliases].map(each => anyOrder(each)));
	const onlyOne = (word: string): Participant[] => {
		const found = byWord.get(anyOrder(word)) ?? [];
		return found.length === 1 ? found : [];
	};

	return ({layout, judgement: {name, id}}) => {
		const own = lettersOf(name);
		const sameId = byId.get(id ?? '') ?? [];
		// Canvas numbers its users across all courses, and names a group's files after the group.
		if (layout === 'canvas' || layout === 'canvas-groups') {
			return {members: system === 'Canvas' ? sameId : []};
		}

		// Moodle numbers participants and groups separately, so a name must agree too. It may put the group or the
		// login before one. In blind marking, the name is the word that starts the identifier.
		const agrees = ({name: theirs, cells: [identifier = '']}: Participant): boolean =>
			lettersOf(identifier) === own + id ||
			(theirs === ''
				? layout === 'moodle'
				: own.endsWith(lettersOf(theirs)) || anyOrder(theirs) === anyOrder(name));
		const agreeing = sameId.filter(each => agrees(each));
		if (agreeing.length > 0) {
			return {members: agreeing};
		}

		if (layout === 'moodle' || layout === 'canvas-anonymous') {
			return {members: byGroup.get(own) ?? [], isGroup: true};
		}

		const byOwnId = id === undefined ? [] : onlyOne(id);
		const stem = name.replace(/(\.(zip|tar|t?[gx]z|bz2|zst|patch|diff|c))+$/i, '');
		return {members: byOwnId.length > 0 ? byOwnId : onlyOne(stem)};
	};
};

const indexBy = (
	participants: Participant[],
	keysOf: (participant: Participant) => string[],
): Map<string, Participant[]> => {
	const index = new Map<string, Participant[]>();
	for (const participant of participants) {
		for (const key of new Set(keysOf(participant).filter(Boolean))) {
			index
				.set(key, index.get(key) ?? [])
				.get(key)
				?.push(participant);
		}
	}

	return index;
};
