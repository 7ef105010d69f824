import fs from 'node:fs';
import path from 'node:path';
import {PatchError} from '../errors.js';
import type {Change} from './change.js';

/**
 * Makes all of the changes in a folder, or none. Every new version is written beside its file first;
 * only renames follow. It is synchronous, so a handled signal cannot come between two of them.
 */
export const writeChanges = (root: string, changes: Change[]): void => {
	const undo: Array<() => void> = [];
	const files = changes.map(change => ({...change, file: path.join(root, change.path)}));
	const move = (from: string, to: string): void => {
		fs.renameSync(from, to);
		undo.push(() => fs.renameSync(to, from));
	};

	try {
		for (const {file, before, after} of files) {
			if (after !== undefined) {
				fs.mkdirSync(path.dirname(file), {recursive: true});
				undo.push(() => fs.rmSync(newVersion(file), {force: true}));
				fs.writeFileSync(newVersion(file), after, 'latin1');
				if (before !== undefined) {
					fs.chmodSync(newVersion(file), fs.statSync(file).mode);
				}
			}
		}

		for (const {file, before, after} of files) {
			if (before !== undefined) {
				move(file, oldVersion(file));
			}

			if (after !== undefined) {
				move(newVersion(file), file);
			}
		}
	} catch (error) {
		for (const step of undo.reverse()) {
			step();
		}

		throw new PatchError(`Cannot write to ${root}, which is left as it was: ${(error as Error).message}`);
	}

	for (const {file} of files) {
		fs.rmSync(oldVersion(file), {force: true});
	}
};

const newVersion = (file: string): string => `${file}.aufair-new`;
const oldVersion = (file: string): string => `${file}.aufair-old`;
