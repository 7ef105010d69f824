/** A build in a new output folder starts from the objects of an earlier one. make then redoes what differs. */
import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {runProgram} from '../../qemu/subprocess.js';
import type {Listener} from '../events.js';
import {publish, readIfPresent, writeAtomic} from '../system/files.js';
import {ifUnlocked} from '../system/lock.js';
import {cached, shown} from '../system/paths.js';
import {objectsFolder} from './kbuild.js';
import {adoptPatchedFiles} from './mirror.js';
import {isUnfinished} from './recover.js';
import type {UnpackedSource} from './source.js';

/** `work` is what a build locks, and `tree` is its patched copy of the source. */
const siteSchema = z.object({work: z.string(), tree: z.string()});
type Site = z.infer<typeof siteSchema>;

/** Notes where a build of this `kind` lies. Without a cache, the next build only takes longer. */
export const offerObjects = async (kind: string, site: Site): Promise<void> =>
	writeAtomic(cached('builds', kind), JSON.stringify(site)).catch(() => undefined);

/** Does nothing unless `tree` is new, and a finished build of the same `kind` is still there and not in use. */
export const borrowObjects = async (
	kind: string,
	source: UnpackedSource,
	tree: string,
	listener: Listener,
): Promise<void> => {
	const borrow = async (lender: Site): Promise<void> => {
		const objects = path.join(lender.tree, objectsFolder);
		if (isUnfinished(objects) || hasDebugInformation(lender.tree)) {
			return;
		}

		await publish(tree, async draft => {
			adoptPatchedFiles(source, lender.tree, draft);
			listener({type: 'stage', title: `Starting from the objects in ${shown(lender.work)}`});
			await runProgram('cp', ['-a', '--reflink=auto', objects, draft]);
			renameInRecords(path.join(draft, objectsFolder, 'tools'), lender.tree, tree);
		});
	};

	try {
		const lender = siteSchema.parse(JSON.parse((await readIfPresent(cached('builds', kind))) ?? ''));
		if (!fs.existsSync(tree) && fs.existsSync(lender.tree)) {
			await ifUnlocked(lender.work, async () => borrow(lender));
		}
	} catch {
		// Nothing is left of the attempt, and the build starts from the source.
	}
};

// It names the folder that it was built in.
const hasDebugInformation = (tree: string): boolean =>
	/^CONFIG_DEBUG_INFO=y/m.test(fs.readFileSync(path.join(tree, objectsFolder, '.config'), 'latin1'));

// Only objtool's records have absolute paths. If it were built again, every object would be too.
const renameInRecords = (folder: string, from: string, to: string): void => {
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
