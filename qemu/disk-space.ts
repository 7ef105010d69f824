import fs from 'node:fs';
import path from 'node:path';

/** The free space on the disk that has `folder`, or that will have it. */
export const freeBytesIn = (folder: string): number => {
	if (!fs.existsSync(folder)) {
		return freeBytesIn(path.dirname(path.resolve(folder)));
	}

	const {bavail, bsize} = fs.statfsSync(folder);
	return bavail * bsize;
};
