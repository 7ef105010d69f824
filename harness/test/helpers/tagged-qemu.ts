import {randomUUID} from 'node:crypto';
import {aufair, image, processesWith} from './cli.js';

/** Runs aufair with a unique mark on the kernel's command line, by which `qemus()` finds the QEMUs that it starts. */
export const marked = (command, args, append = '', options = {}) => {
	const mark = `test.mark=${randomUUID()}`;
	return {
		child: aufair([command, '--kernel', image, '--append', `${mark} ${append}`, ...args], options),
		qemus: () => processesWith(mark),
	};
};
