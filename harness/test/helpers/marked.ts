import {randomUUID} from 'node:crypto';
import {aufair, image, processesWith} from './cli.js';

/** The mark on the kernel's command line tells our QEMUs from all others. */
export const marked = (command, words, append = '', options = {}) => {
	const mark = `test.mark=${randomUUID()}`;
	return {
		child: aufair([command, '--kernel', image, '--append', `${mark} ${append}`, ...words], options),
		qemus: () => processesWith(mark),
	};
};
