/** A build in a new output folder starts from the objects of an earlier one. make then redoes what differs. */
import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {runProgram} from '../../qemu/processes/subprocess.js';
import type {Listener} from '../events.js';
import {createAtomic, readIfPresent, writeAtomic} from '../host/files.js';
import {ifUnlocked} from '../host/lock.js';
import {cachePath, displayPath} from '../host/paths.js';
import {objectsFolder} from './make.js';
import {adoptObjects} from './adopt-objects.js';
import {copyPatchedFiles} from './patched-copy.js';
import {isUnfinished} from './recovery.js';
import type {UnpackedSource} from './source.js';

/** `work` is what a build locks, and `tree` is its patched copy of the source. */
const locationSchema = z.object({work: z.string(), tree: z.string()});
type BuildLocation = z.infer<typeof locationSchema>;

/**
 * `own` finds a build of the same source. `shared` finds one of an unpacked archive, which nobody edits, and so serves
 * a user's tree of the same release.
 */
type Keys = {own: string; shared: string};

/** Records where a build is. If the cache is not writable, the next build only takes longer. */
export const registerObjects = async (keys: Keys, source: UnpackedSource, location: BuildLocation): Promise<void> => {
	for (const key of source.immutable ? [keys.own, keys.shared] : [keys.own]) {
		await writeAtomic(cachePath('builds', key), JSON.stringify(location)).catch(() => undefined);
	}
};

/**
 * Copies the objects of a finished build into `tree`. It does nothing if `tree` exists, or if that build is gone or in
 * use.
 */
export const reuseObjects = async (
	keys: Keys,
	source: UnpackedSource,
	tree: string,
	listener: Listener,
): Promise<void> => {
	const copyFrom = async (earlier: BuildLocation, isOwn: boolean): Promise<void> => {
		const objects = path.join(earlier.tree, objectsFolder);
		if (isUnfinished(objects) || hasDebugInformation(earlier.tree)) {
			return;
		}

		await createAtomic(tree, async draft => {
			copyPatchedFiles(source, isOwn ? earlier.tree : undefined, draft);
			listener({type: 'stage', title: `Starting from the objects in ${displayPath(earlier.work)}`});
			await runProgram('cp', ['-a', '--reflink=auto', objects, draft]);
			rewritePaths(path.join(draft, objectsFolder, 'tools'), earlier.tree, tree);
			if (!isOwn) {
				await adoptObjects(path.join(draft, objectsFolder), source.folder, earlier.tree);
			}
		});
	};

	for (const key of source.immutable ? [keys.own] : [keys.own, keys.shared]) {
		try {
			const earlier = locationSchema.parse(JSON.parse((await readIfPresent(cachePath('builds', key))) ?? ''));
			if (!fs.existsSync(tree) && fs.existsSync(earlier.tree)) {
				await ifUnlocked(earlier.work, async () => copyFrom(earlier, key === keys.own));
			}
		} catch {
			// Nothing is left of the attempt, and the build starts from the source.
		}
	}
};

// Debug information names the folder that it was built in, so such objects cannot be reused.
const hasDebugInformation = (tree: string): boolean =>
	/^CONFIG_DEBUG_INFO=y/m.test(fs.readFileSync(path.join(tree, objectsFolder, '.config'), 'latin1'));

// Only objtool's .cmd and .d files hold absolute paths. If objtool were rebuilt, every object would be too.
const rewritePaths = (folder: string, from: string, to: string): void => {
	const names = fs.existsSync(folder) ? fs.readdirSync(folder, {recursive: true, encoding: 'utf8'}) : [];
	for (const file of names.filter(name => /\.(cmd|d)$/.test(name)).map(name => path.join(folder, name))) {
		const {atime, mtime} = fs.statSync(file);
		fs.writeFileSync(
			file,
			fs.readFileSync(file, 'utf8').replaceAll(from, () => to),
		);
		fs.utimesSync(file, atime, mtime);
	}
};
