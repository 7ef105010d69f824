import fs from 'node:fs';
import path from 'node:path';
import {$} from 'zx/core';
import {decompressor, scanArchive} from '../../kernel-patch/source/archive.js';
import {treeOf, wantedPaths, type Tree} from '../../kernel-patch/source/tree.js';
import {watchChild} from '../../qemu/processes/subprocess.js';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {BuildError} from '../errors.js';
import type {Listener} from '../events.js';
import {withLock} from '../host/lock.js';
import {cachePath, displayPath} from '../host/paths.js';
import {checkBuildable} from './buildable.js';
import type {Source, UnpackedSource} from './source.js';

/** Provides the source as a folder. An archive is checked and then unpacked into the cache, once for all builds. */
export const unpack = async ({origin, isFolder, identity}: Source, listener: Listener): Promise<UnpackedSource> => {
	if (isFolder) {
		return {folder: fs.realpathSync(origin), immutable: false};
	}

	const folder = cachePath('sources', identity);
	await withLock(folder, listener, async () => {
		if (!fs.existsSync(folder)) {
			listener({type: 'stage', title: `Unpacking ${displayPath(origin)}`});
			// This refuses an unsupported kernel before a gigabyte of it is written.
			await extract(origin, folder, checkBuildable);
		}
	});
	return {folder, immutable: true};
};

/** Unpacks an archive's tree as `folder`, whole or not at all, unless `check` throws. */
export const extract = async (archive: string, folder: string, check: (tree: Tree) => void): Promise<void> => {
	const {prefix, files} = await scanArchive(archive, await wantedPaths());
	check(await treeOf(archive, false, files));

	const partial = `${folder}.aufair-partial`;
	fs.rmSync(partial, {recursive: true, force: true});
	fs.mkdirSync(partial);
	try {
		const [program, ...flags] = await decompressor(archive);
		const filter = program === 'cat' ? [] : ['-I', [program, ...flags].join(' ')];
		const command = ['tar', ...filter, '--no-same-owner', '-xf', path.resolve(archive), '-C', partial];
		const tar = $({nothrow: true, quiet: true})`exec ${withParentDeathSignal(command).flat()}`;
		const {exitCode, stderr} = await watchChild('tar', tar.pid, tar);
		if (exitCode !== 0) {
			throw new BuildError(
				`Cannot unpack ${archive} into ${partial}:\n${stderr.split('\n').slice(0, 5).join('\n')}`,
			);
		}

		fs.renameSync(path.join(partial, prefix), folder);
	} finally {
		fs.rmSync(partial, {recursive: true, force: true});
	}
};
