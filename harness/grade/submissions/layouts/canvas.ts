import type {Owners} from './layout.js';

/**
 * Where a name may end in a number, the file 2026_notes.c of hackers_103 reads as that of a group "hackers_103". Their
 * other files show whose it is.
 */
export const withNumberedFiles = (owners: Owners): Owners => {
	const byPrefix = new Map(owners.map(({owner}) => [`${owner.name}_${owner.id}`, owner]));
	return owners.map(({owner, entry}) => {
		const real = byPrefix.get(owner.name);
		const file = entry?.name.slice(`${owner.name}_${owner.id}_`.length) ?? '';
		return {owner: real === undefined ? owner : {...real, file}, entry};
	});
};
