import {appendFileSync} from 'node:fs';
import path from 'node:path';
import {join} from 'shlex';
import {freeBytesIn} from '../../qemu/disk-space.js';
import {BuildError, explain} from '../errors.js';
import {displayPath} from '../host/paths.js';
import {objectsFolder, runMake, type MakeSettings} from './make.js';
import {kbuildVariables} from './toolchain.js';

export type Kbuild = {
	/** kbuild's output folder (O=), which holds .config. */
	objects: string;
	make: (targets: string[]) => Promise<void>;
};

export type KbuildSettings = Pick<MakeSettings, 'tree' | 'architecture' | 'confined' | 'listener'> & {
	/** The file to which make's output is appended. */
	log: string;
	makeArguments: string[];
};

/** A log has only the last build's warnings. This file among the objects has those of all builds that made them. */
export const warningsFile = 'aufair-warnings';

export const createKbuild = ({log, makeArguments, ...settings}: KbuildSettings): Kbuild => {
	const objects = path.join(settings.tree, objectsFolder);
	let logError: Error | undefined;
	const onLine = (line: string): void => {
		try {
			appendFileSync(log, `${line}\n`);
			// A confined make could put a link in that file's place.
			if (line.includes('warning:') && settings.confined === undefined) {
				appendFileSync(path.join(objects, warningsFile), `${line}\n`);
			}
		} catch (error) {
			logError = error as Error;
		}
	};

	return {
		objects,
		async make(targets) {
			const args = [...makeArguments, ...targets];
			const {failed, command, output} = await runMake({...settings, env: kbuildVariables(), onLine}, args);
			if (failed) {
				const where = logError
					? `The log could not be written: ${logError.message}`
					: `The whole log is in ${displayPath(log)}`;
				const cause = `The kernel did not build.${spaceHint(settings.tree)}`;
				throw new BuildError(`${explain(cause, join(command), firstError(output))}\n\n${where}`);
			}
		},
	};
};

/** Extracts the part of make's output that explains a failure. */
export const firstError = (output: string): string => {
	const lines = output
		.trimEnd()
		.split('\n')
		.filter(line => !/^ {2}[A-Z]+ +\S+$|Entering directory|Leaving directory/.test(line));
	const first = lines.findIndex(line => /\berror:|\*\*\*|undefined reference|No space left/i.test(line));
	return (first === -1 ? lines.slice(-20) : lines.slice(Math.max(0, first - 3), first + 20)).join('\n');
};

// Not every tool says why its write failed, and make has since deleted what was half-written.
const spaceHint = (tree: string): string =>
	freeBytesIn(tree) < 32e6 ? ` There is next to no space left on the disk of ${displayPath(tree)}.` : '';
