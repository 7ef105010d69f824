import {createHash, type Hash} from 'node:crypto';
import fs from 'node:fs';
import {setImmediate} from 'node:timers/promises';
import {maxDepth, readFolder, typeOf, type FolderEntry} from './folders.js';
import type {Submission} from './submission.js';

/** Returns a digest of a submission's names and bytes. Times and places do not count. */
export const identityOf = async ({parts}: Submission): Promise<string> => {
	const hash = createHash('sha256');
	const chunk = Buffer.allocUnsafe(64 * 1024);
	let steps = 0;
	const addBytes = async (file: Buffer, target: Hash): Promise<void> => {
		const descriptor = fs.openSync(file, 'r');
		try {
			for (let size; (size = fs.readSync(descriptor, chunk)) > 0;) {
				target.update(chunk.subarray(0, size));
				// Reading without waiting is several times faster for a tree, but other work needs its turn.
				if (++steps % 256 === 0) {
					await setImmediate();
				}
			}
		} finally {
			fs.closeSync(descriptor);
		}
	};

	const add = async (name: string, file: Buffer, depth: number, knownType?: FolderEntry['type']): Promise<void> => {
		try {
			const type = knownType ?? typeOf(fs.statSync(file));
			if (type === 'file' && name === '') {
				await addBytes(file, hash);
			} else if (type === 'file') {
				const own = createHash('sha256');
				await addBytes(file, own);
				hash.update(`${name}\0${own.digest('hex')}\0`);
			} else if (type === 'folder' && depth < maxDepth) {
				for (const entry of readFolder(file)) {
					await add(`${name}/${entry.name}`, entry.file, depth + 1, entry.type);
				}
			}
		} catch (error) {
			hash.update(`${name}\0${(error as NodeJS.ErrnoException).code}\0`);
		}
	};

	const named = parts.map(({name, file, attempt}) => ({
		name: attempt === undefined ? name : `${attempt}/${name}`,
		file,
	}));
	for (const {name, file} of named.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name))) {
		await add(name, file, 0);
	}

	return hash.digest('hex');
};
