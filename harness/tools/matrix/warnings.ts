/** Many warnings show in one configuration only, and `npm test` builds just the default. */
import fs from 'node:fs';
import path from 'node:path';
import type {Display} from '../../cli/display.js';
import {workFolderFor} from '../../kernel-build/folders.js';
import {warningsFile} from '../../kernel-build/kbuild.js';
import {objectsFolder} from '../../kernel-build/make.js';

const objectsIn = (out: string): string => path.join(workFolderFor(path.resolve(out, 'work')), objectsFolder);

const warningsIn = (out: string): string[] => {
	const file = path.join(objectsIn(out), warningsFile);
	return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').trimEnd().split('\n') : [];
};

/** Makes the next build start anew if an earlier one has warned, since only that shows whether it still does. */
export const dropWarnedObjects = (out: string): void => {
	if (warningsIn(out).length > 0) {
		fs.rmSync(objectsIn(out), {recursive: true});
		fs.rmSync(path.join(out, 'build.json'), {force: true});
	}
};

/** Prints the warnings of every build that has made the objects in `out`, and returns whether there are none. */
export const checkWarnings = (name: string, out: string, {print}: Display): boolean => {
	const warnings = new Set(warningsIn(out));
	for (const warning of warnings) {
		print(`${name}: ${warning}`);
	}

	return warnings.size === 0;
};
