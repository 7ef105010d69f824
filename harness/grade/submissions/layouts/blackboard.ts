import {decode} from '../../../host/encoding.js';
import {readStart} from '../folders.js';
import type {Owners} from './layout.js';

/**
 * A receipt starts with a line such as "Name: Ada Quill (aquill)". That gives the full name, and shows where the
 * assignment's title ends if it has an underscore. The receipt also has the grade, so it is no part of the hand-in.
 */
export const withBlackboardNames = (owners: Owners): Owners => {
	const people = new Map<string, {name: string; id: string}>();
	for (const {owner, entry} of owners.filter(each => each.owner.file === '')) {
		const receipt = entry === undefined ? '' : decode(readStart(entry.file));
		const [, name = '', id] = /^[^:\n]+: *(.+) \((.+)\)\r?$/.exec(receipt.split('\n', 1)[0] ?? '') ?? [];
		if (id !== undefined && `_${owner.id}`.endsWith(`_${id}`)) {
			people.set(owner.key, {name, id});
		}
	}

	return owners.map(({owner, entry}) => ({
		owner: {...owner, ...people.get(owner.key), key: owner.name, isReceipt: owner.file === ''},
		entry,
	}));
};
