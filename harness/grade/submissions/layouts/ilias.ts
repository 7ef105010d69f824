import {readFolder} from '../folders.js';
import type {Owners} from './layout.js';

/** Anyone may call a folder "Team 5". One of ILIAS holds a folder for each member. */
export const withoutOtherTeams = (owners: Owners): Owners =>
	owners.filter(({owner, entry}) => owner.key !== owner.name || (entry !== undefined && hasMembers(entry.file)));

const hasMembers = (team: Buffer): boolean => {
	try {
		return readFolder(team).some(({name, type}) => type === 'folder' && /^.+_.+_.+_\d+$/s.test(name));
	} catch {
		return false;
	}
};
