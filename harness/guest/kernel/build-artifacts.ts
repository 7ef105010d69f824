import {existsSync} from 'node:fs';
import path from 'node:path';

/** A file of the build that made an image: beside an image of ours, or at the top of the tree. */
export const findBuildArtifact = (
	image: string,
	name: 'config' | '.config' | 'vmlinux' | 'System.map',
): string | undefined => {
	const folder = path.dirname(image).replace(/\/arch\/\w+\/boot$/, '');
	const file = path.join(folder, name);
	return existsSync(file) ? file : undefined;
};
