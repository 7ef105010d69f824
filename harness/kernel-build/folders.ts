/** Where a build works and what it leaves, and the rules that keep it off the user's files. */
import fs from 'node:fs';
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {imageName} from '../../qemu/image/find.js';
import {InputError} from '../errors.js';
import {digest} from '../host/files.js';
import {folderOrCache, folderProblem} from '../host/folders.js';
import {Ledger} from '../host/ledger.js';
import {refuseInputAsOutput} from '../host/named-output.js';
import {displayPath, isWithin} from '../host/paths.js';

export const logFile = 'build.log';

/** The files that a build copies from its objects to the output folder. */
export const productsOf = (architecture: Architecture): Array<[from: string, to: string]> => [
	['.config', 'config'],
	['vmlinux', 'vmlinux'],
	[architecture.image, imageName(architecture)],
];

/** Returns the folder that kbuild runs in: `work`, or one in the cache if kbuild cannot run there. */
export const workFolderFor = (work: string): string => {
	const parent = path.dirname(work);
	const real = path.join(fs.existsSync(parent) ? fs.realpathSync(parent) : parent, path.basename(work));
	const problemOf = (folder: string): string | undefined =>
		/^[\w/.@+\-\P{ASCII}]+$/u.test(folder)
			? folderProblem(path.dirname(folder), ['links', 'programs'])
			: 'has spaces or shell characters in its path';
	return folderOrCache(real, `work/${digest(real)}`, problemOf, 'kbuild works in neither. Choose another --out.');
};

/** The patched files of a work folder that someone has edited there. A build would write them anew. */
export const editsIn = async (work: string): Promise<string[]> => new Ledger(work, () => undefined, []).edited();

/** Throws if the build would replace one of its inputs, or a file that aufair did not write. */
export const checkNothingIsLost = async (
	ledger: Ledger,
	{architecture, work, inputs}: {architecture: Architecture; work: string; inputs: string[]},
): Promise<void> => {
	const inWork = inputs.find(input => isWithin(work, fs.realpathSync(input)));
	if (inWork !== undefined) {
		throw new InputError(`${displayPath(inWork)} is in the folder that the build rewrites. Copy it elsewhere.`);
	}

	const foreign = (await editsIn(work)).map(name => displayPath(path.join(work, name)));
	for (const name of [logFile, ...productsOf(architecture).map(([, to]) => to)]) {
		const file = path.join(ledger.folder, name);
		refuseInputAsOutput(file, inputs);
		foreign.push(...((await ledger.isForeign(name)) ? [displayPath(file)] : []));
	}

	if (foreign.length > 0) {
		throw new InputError(
			`The build would replace what aufair did not write, or what was edited since: ${foreign.join(', ')}. ` +
				'Move that, or choose another --out.',
		);
	}
};
