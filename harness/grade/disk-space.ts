import fs from 'node:fs';
import path from 'node:path';
import {BuildError} from '../errors.js';

/** With less than this, a disk counts as full: tools then fail in ways that do not name the cause. */
export const reservedBytes = 64 * 2 ** 20;

/** The free space on the disk that has `folder`, or that will have it. */
export const freeBytesIn = (folder: string): number => {
	if (!fs.existsSync(folder)) {
		return freeBytesIn(path.dirname(path.resolve(folder)));
	}

	const {bavail, bsize} = fs.statfsSync(folder);
	return bavail * bsize;
};

export const requireSpace = (folder: string, bytes = reservedBytes): void => {
	const free = freeBytesIn(folder);
	if (free < bytes) {
		const [has, needs] = [free, bytes].map(each => Math.round(each / 2 ** 20));
		throw new BuildError(`The disk of ${folder} has only ${has} MiB free, and grading needs ${needs} there.`);
	}
};
