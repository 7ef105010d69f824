import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Entries, Entry} from '../../qemu/cpio.js';
import {systemEntries} from '../../qemu/initramfs.js';
import {packaged} from '../system/paths.js';
import {demand, findTool} from '../system/requirements.js';
import {compileCached, filesIn} from './compile.js';

/** Where the programs from userspace-tests/ are in the guest. */
export const programFolder = '/aufair';

let contents: Promise<Entries> | undefined;

/** What every guest has: init, busybox, dropbear and the programs from userspace-tests/. */
export const standardContents = async (): Promise<Entries> => {
	contents ??= gather();
	return contents;
};

const gather = async (): Promise<Entries> => {
	demand('boot');
	const [system, programs] = await Promise.all([gatherSystem(), gatherPrograms()]);
	return {...system, ...programs};
};

const gatherSystem = async (): Promise<Entries> =>
	systemEntries({
		init: await compileCached(filesIn(packaged('qemu/init'), '.c'), filesIn(packaged('qemu/init'), '.h')),
		busybox: findTool('busybox') ?? 'busybox',
		dropbear: findTool('dropbear') ?? 'dropbear',
		chrt: findTool('chrt') ?? 'chrt',
	});

const gatherPrograms = async (): Promise<Entries> => {
	const headers = filesIn(packaged('userspace-tests/lib'), '.h');
	const library = await Promise.all(
		filesIn(packaged('userspace-tests/lib'), '.c').map(async file => compileCached([file], headers, ['-c'])),
	);
	const entryFor = async (file: string): Promise<[string, Entry]> => {
		const program = await compileCached([file, ...library], headers);
		return [`${programFolder}/${path.parse(file).name}`, {contents: await readFile(program)}];
	};

	return Object.fromEntries(await Promise.all(filesIn(packaged('userspace-tests'), '.c').map(entryFor)));
};
