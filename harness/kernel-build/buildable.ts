import {join} from 'shlex';
import type {Tree} from '../../kernel-patch/source/tree.js';
import {InputError} from '../errors.js';

/** Throws for a tree whose kernel line has to be built by hand. The message lists the steps. */
export const checkBuildable = ({origin, isFolder, line, files}: Tree): void => {
	if (line.buildable) {
		return;
	}

	const tree = isFolder ? join([origin]) : 'TREE';
	const steps = [
		...(isFolder ? [] : [`Unpack ${origin}. Its top is TREE below.`]),
		...(files.has(line.classFile) ? [] : [`aufair patch --source ${tree} --apply`]),
		'Set CONFIG_SCHED_AUFAIR and what the guest needs (docs/guest.md), and build the kernel your way.',
		`aufair test --kernel ${tree}`,
	];
	const refusal = `aufair build does not support Linux ${line.name}, which needs an old toolchain. Build it by hand:`;
	throw new InputError([refusal, '', ...steps.map((step, index) => `  ${index + 1}. ${step}`)].join('\n'));
};
