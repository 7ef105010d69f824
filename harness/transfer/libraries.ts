import fs from 'node:fs';
import path from 'node:path';
import {isNative} from '../../qemu/architectures/index.js';
import {elfMachineOf} from '../../qemu/image/elf.js';
import {librariesIn, librariesOf} from '../../qemu/initramfs/libraries.js';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';
import {prepareSysroot} from '../guest/files/sysroot.js';
import {findTool} from '../host/requirements.js';
import type {GuestFiles, AddedFile} from './guest-files.js';

/** Returns the user's LD_LIBRARY_PATH for the guest's environment, with its paths made absolute. */
export const libraryEnvironment = (): Record<string, string> => {
	const folders = process.env.LD_LIBRARY_PATH ? process.env.LD_LIBRARY_PATH.split(':') : [];
	const absolute = folders.map(folder => (folder.startsWith('$') ? folder : path.resolve(folder)));
	return folders.length > 0 ? {LD_LIBRARY_PATH: absolute.join(':')} : {};
};

/** Adds the libraries of some ELF files. Resolves to the names of those that the host lacks too. */
export const addLibraries = async (guestFiles: GuestFiles, programs: AddedFile[]): Promise<string[]> => {
	if (!isNative(guestFiles.architecture)) {
		return addForeignLibraries(guestFiles, programs);
	}

	const linked = await librariesOfAll(programs.map(({file}) => file));
	if (linked.found.length > 0) {
		linked.found.forEach(file => guestFiles.add(file));
		await addLibrariesNamedIn(
			guestFiles,
			programs.map(({contents}) => contents),
		);
	}

	return linked.missing;
};

/** Adds the installed libraries whose names occur in some programs. Unlike ldd, this runs nothing of the programs. */
export const addLibrariesNamedIn = async (guestFiles: GuestFiles, programs: Buffer[]): Promise<void> => {
	const named = await openedAtRunTime(programs, guestFiles.architecture.debian.abi);
	const indirect = await librariesOfAll(named);
	// ld.so.cache lets the loader find libraries outside the usual folders.
	const index = ['/etc/ld.so.cache'].filter(file => fs.existsSync(file));
	for (const file of [...named, ...indirect.found, ...index]) {
		guestFiles.add(file);
	}
};

const addForeignLibraries = async (guestFiles: GuestFiles, programs: AddedFile[]): Promise<string[]> => {
	const {architecture} = guestFiles;
	const own = programs.filter(({contents}) => elfMachineOf(contents) === architecture.elfMachines[0]);
	const files = own.map(({file}) => file);
	const {entries, missing} = await librariesIn(await prepareSysroot(architecture), architecture, files, [unwinder]);
	for (const [name, entry] of Object.entries(entries).filter(([each]) => !(each in guestFiles.entries))) {
		guestFiles.put(name, entry);
	}

	return missing;
};

const librariesOfAll = async (files: string[]): ReturnType<typeof librariesOf> =>
	files.length > 0 ? librariesOf(files, libraryEnvironment()) : {found: [], missing: []};

/** glibc loads this library with dlopen() to unwind a thread, in pthread_exit() and pthread_cancel(). */
const unwinder = 'libgcc_s.so.1';

// ldd does not see what dlopen() loads, but the library's name is usually a string in the program.
const openedAtRunTime = async (programs: Buffer[], abi: string): Promise<string[]> => {
	const names = new Set([unwinder, ...programs.flatMap(contents => libraryNamesIn(contents))]);
	const {stdout} = await runProgram(findTool('ldconfig') ?? 'ldconfig', ['-p'], {reject: false}, lookupLimits);
	const known = [...stdout.matchAll(new RegExp(String.raw`^\t(\S+) \(${abi}.*=> (.+)`, 'gm'))];
	const installed = known.flatMap(([, name = '', file = '']) => (names.has(name) ? [file] : []));
	const folders = libraryEnvironment().LD_LIBRARY_PATH?.split(':') ?? [];
	const own = folders.flatMap(folder => [...names].map(name => path.join(folder, name)));
	return [...installed, ...own].filter(file => fs.existsSync(file));
};

const libraryNamesIn = (contents: Buffer): string[] =>
	contents.toString('latin1').match(/\blib[\w+.-]{1,60}\.so[\d.]*(?=\0)/g) ?? [];
