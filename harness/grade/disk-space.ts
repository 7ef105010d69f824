import {freeBytesIn} from '../../qemu/disk-space.js';
import {BuildError} from '../errors.js';

/** With less than this, a disk counts as full: tools then fail in ways that do not name the cause. */
export const reservedBytes = 64 * 2 ** 20;

export const requireSpace = (folder: string, bytes = reservedBytes): void => {
	const free = freeBytesIn(folder);
	if (free < bytes) {
		const [has, needs] = [free, bytes].map(each => Math.round(each / 2 ** 20));
		throw new BuildError(`The disk of ${folder} has only ${has} MiB free, and grading needs ${needs} there.`);
	}
};
