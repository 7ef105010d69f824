import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import type {Entries, Entry} from '../../qemu/cpio.js';
import {systemEntries} from '../../qemu/initramfs.js';
import {filesOf} from '../system/architecture.js';
import {packaged} from '../system/paths.js';
import {compileCached, filesIn} from './compile.js';
import {userlandOf, type Userland} from './userland.js';

/** Where the programs from userspace-tests/ are in the guest. */
export const programFolder = '/aufair';

const gathered = new Map<Architecture, Promise<Entries>>();

/** What every guest has: init, busybox, dropbear and the programs from userspace-tests/. */
export const standardContents = async (architecture: Architecture): Promise<Entries> => {
	const contents = gathered.get(architecture) ?? gather(architecture);
	gathered.set(architecture, contents);
	return contents;
};

const gather = async (architecture: Architecture): Promise<Entries> => {
	const userland = await userlandOf(architecture);
	const parts = await Promise.all([gatherSystem(architecture, userland), gatherPrograms(architecture, userland)]);
	return {...parts[0], ...parts[1]};
};

const gatherSystem = async ({mailbox}: Architecture, {find, librariesFor, muslGcc}: Userland): Promise<Entries> => {
	const [sources, headers] = [filesIn(packaged('qemu/init'), '.c'), filesIn(packaged('qemu/init'), '.h')];
	const init = await compileCached(muslGcc, sources, headers, [`-DMAILBOX_ADDRESS=0x${mailbox.toString(16)}`]);
	const programs = {busybox: find('busybox'), dropbear: find('dropbear'), chrt: find('chrt')};
	const [libraries, system] = await Promise.all([
		librariesFor(Object.values(programs)),
		systemEntries({init, ...programs}),
	]);
	return {...libraries, ...system};
};

const gatherPrograms = async (architecture: Architecture, {muslGcc}: Userland): Promise<Entries> => {
	const own = filesOf(architecture, 'architecture.h');
	const headers = [...filesIn(packaged('userspace-tests/lib'), '.h'), ...own];
	const flags = ['-c', ...own.map(file => `-I${path.dirname(file)}`)];
	const library = await Promise.all(
		filesIn(packaged('userspace-tests/lib'), '.c').map(async file =>
			compileCached(muslGcc, [file], headers, flags),
		),
	);
	const entryFor = async (file: string): Promise<[string, Entry]> => {
		const program = await compileCached(muslGcc, [file, ...library], headers);
		return [`${programFolder}/${path.parse(file).name}`, {contents: await readFile(program)}];
	};

	return Object.fromEntries(await Promise.all(filesIn(packaged('userspace-tests'), '.c').map(entryFor)));
};
