import {freeBytesIn} from '../../qemu/disk-space.js';
import {BuildError} from '../errors.js';
import {reservedBytes} from '../host/sandbox/limits.js';

export const requireSpace = (folder: string, bytes = reservedBytes): void => {
	const free = freeBytesIn(folder);
	if (free < bytes) {
		const [has, needs] = [free, bytes].map(each => Math.round(each / 2 ** 20));
		throw new BuildError(`The disk of ${folder} has only ${has} MiB free, and grading needs ${needs} there.`);
	}
};
