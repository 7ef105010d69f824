import {existsSync} from 'node:fs';
import path from 'node:path';

/** Finds a file of the build that made an image. It lies beside an image that aufair built, or at the top of a tree. */
export const findBuildArtifact = (
	image: string,
	name: 'config' | '.config' | 'vmlinux' | 'System.map',
): string | undefined => {
	const folder = path.dirname(image).replace(/\/arch\/\w+\/boot$/, '');
	const file = path.join(folder, name);
	return existsSync(file) ? file : undefined;
};
