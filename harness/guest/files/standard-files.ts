import {readFile} from 'node:fs/promises';
import path from 'node:path';
import type {Architecture} from '../../../qemu/architectures/architecture.js';
import type {Entries, Entry} from '../../../qemu/initramfs/cpio.js';
import {systemEntries} from '../../../qemu/initramfs/system-files.js';
import {filesOf} from '../../host/architecture.js';
import {packagePath} from '../../host/paths.js';
import {compileCached, filesIn} from './compile.js';
import {userlandOf, type Userland} from './userland.js';

/** Where the programs from userspace-tests/ are in the guest. */
export const programFolder = '/aufair';

/** The folders of userspace-tests/ in which each C file is a program. In the guest, all share one folder. */
const programGroups = ['rules', 'decisions', 'kernel', 'replay', 'bench', 'utilities'];

const collected = new Map<Architecture, Promise<Entries>>();

/** Collects the files of every guest: init, busybox, dropbear and the programs from userspace-tests/. */
export const standardFiles = async (architecture: Architecture): Promise<Entries> => {
	const contents = collected.get(architecture) ?? collect(architecture);
	collected.set(architecture, contents);
	return contents;
};

const collect = async (architecture: Architecture): Promise<Entries> => {
	const userland = await userlandOf(architecture);
	const parts = await Promise.all([
		collectSystemFiles(architecture, userland),
		collectTestPrograms(architecture, userland),
	]);
	return {...parts[0], ...parts[1]};
};

const collectSystemFiles = async (
	{mailbox}: Architecture,
	{find, librariesFor, muslGcc}: Userland,
): Promise<Entries> => {
	const [sources, headers] = [filesIn(packagePath('qemu/init'), '.c'), filesIn(packagePath('qemu/init'), '.h')];
	const init = await compileCached(muslGcc, sources, headers, [`-DMAILBOX_ADDRESS=0x${mailbox.toString(16)}`]);
	const programs = {busybox: find('busybox'), dropbear: find('dropbear'), chrt: find('chrt')};
	const [libraries, system] = await Promise.all([
		librariesFor(Object.values(programs)),
		systemEntries({init, ...programs}),
	]);
	return {...libraries, ...system};
};

const collectTestPrograms = async (architecture: Architecture, {muslGcc}: Userland): Promise<Entries> => {
	const own = filesOf(architecture, 'architecture.h');
	const headers = [...filesIn(packagePath('userspace-tests/lib'), '.h'), ...own];
	const flags = ['-c', ...own.map(file => `-I${path.dirname(file)}`)];
	const library = await Promise.all(
		filesIn(packagePath('userspace-tests/lib'), '.c').map(async file =>
			compileCached(muslGcc, [file], headers, flags),
		),
	);
	const entryFor = async (file: string): Promise<[string, Entry]> => {
		const program = await compileCached(muslGcc, [file, ...library], headers);
		return [`${programFolder}/${path.parse(file).name}`, {contents: await readFile(program)}];
	};

	const sources = programGroups.flatMap(group => filesIn(packagePath('userspace-tests', group), '.c'));
	return Object.fromEntries(await Promise.all(sources.map(entryFor)));
};
