import fs from 'node:fs';
import path from 'node:path';
import {quote} from 'shlex';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {isNative} from '../../qemu/architectures/index.js';
import type {Entry} from '../../qemu/initramfs/cpio.js';
import {elfMachineOf, isElf} from '../../qemu/image/elf.js';
import {InputError} from '../errors.js';
import {findTool} from '../host/requirements.js';
import type {GuestFiles, AddedFile} from './guest-files.js';
import {installationOf, interpretersOf, isScript, type Installation} from './interpreter.js';
import {addLibraries} from './libraries.js';
import {choosePackages} from './python-packages.js';

/** This guest folder has a symlink or a wrapper for each host program. It comes first on the guest's PATH. */
export const hostFolder = '/host';

/** Finds a file of that name, or else a program on PATH. */
export const findProgram = (name: string): string | undefined => {
	if (fs.statSync(name, {throwIfNoEntry: false})?.isFile()) {
		return path.resolve(name);
	}

	return name.includes('/') ? undefined : findTool(name);
};

/** Adds a program with all that it needs to start. `name` is what the user calls it. */
export const addProgram = async (guestFiles: GuestFiles, file: string, name: string, onPath = true): Promise<void> => {
	const installation = isNative(guestFiles.architecture) ? await installationOf(file) : undefined;
	if (installation === undefined) {
		await addExecutable(guestFiles, file, name);
	} else {
		await addInstallation(guestFiles, file, installation);
	}

	if (onPath) {
		// Python finds its virtual environment by the path that it was started with, which a link would hide.
		const entry = installation ? wrapperScriptFor(installation) : {link: fs.realpathSync(file)};
		guestFiles.put(`${hostFolder}/${path.basename(file)}`, entry);
	}
};

const addExecutable = async (guestFiles: GuestFiles, file: string, name: string): Promise<void> => {
	guestFiles.add(file);
	const real = fs.realpathSync(file);
	const contents = fs.readFileSync(real);
	// A script need not be executable on the host.
	guestFiles.entries[real] = {contents};
	if (isScript(contents)) {
		await addInterpreters(guestFiles, name, contents);
		return;
	}

	checkElf(name, contents, guestFiles.architecture);
	const missing = await addLibraries(guestFiles, [{file: real, contents, executable: true}]);
	if (missing.length > 0) {
		const subject = isNative(guestFiles.architecture) ? 'this machine does' : "the guest's packages do";
		throw new InputError(`${name} needs libraries that ${subject} not have: ${missing.join(', ')}.`);
	}
};

/** These folders of a standard library are large, and not needed to run a script. Packages are added separately. */
const unneededFolders = /^(__pycache__|test|idlelib|site-packages|config-.*)$/;

const addInstallation = async (guestFiles: GuestFiles, file: string, installation: Installation): Promise<void> => {
	const {executable, standard, packages} = installation;
	await addExecutable(guestFiles, executable, file);
	if (file !== executable) {
		guestFiles.put(
			file,
			fs.realpathSync(file) === fs.realpathSync(executable) ? {link: executable} : wrapperScriptFor(installation),
		);
	}

	const chosen = choosePackages(packages, guestFiles);
	const files = [
		...standard.flatMap(name => guestFiles.add(name, unneededFolders)),
		...chosen.flatMap(name => guestFiles.add(name, /^__pycache__$/)),
	];
	await addLibraries(
		guestFiles,
		files.filter(({contents}) => isElf(contents)),
	);
};

const wrapperScriptFor = ({executable}: Installation): Entry => ({
	contents: `#!/bin/sh\nexec ${quote(executable)} "$@"\n`,
});

/** Adds a file, a folder or a program on PATH, as `--with` does. */
export const addHostPath = async (guestFiles: GuestFiles, name: string): Promise<void> => {
	if (fs.existsSync(name)) {
		await addDependencies(guestFiles, guestFiles.add(name));
		return;
	}

	const program = findProgram(name);
	if (program === undefined) {
		throw new InputError(`--with ${name}: this machine has no such file, folder or program.`);
	}

	await addProgram(guestFiles, program, name);
};

// A file added with --with may never be run, so a missing library or interpreter is no error.
const addDependencies = async (guestFiles: GuestFiles, files: AddedFile[]): Promise<void> => {
	await addLibraries(
		guestFiles,
		files.filter(({contents}) => isElf(contents)),
	);
	const scripts = files.filter(({contents, executable}) => executable && isScript(contents));
	for (const {file, contents} of scripts) {
		await addInterpreters(guestFiles, file, contents).catch(() => undefined);
	}
};

const addInterpreters = async (guestFiles: GuestFiles, name: string, script: Buffer): Promise<void> => {
	for (const {file, onPath} of interpretersOf(name, script)) {
		if (!((onPath ? `${hostFolder}/${path.basename(file)}` : file) in guestFiles.entries)) {
			await addProgram(guestFiles, file, file, onPath);
		}
	}
};

const checkElf = (name: string, contents: Buffer, architecture: Architecture): void => {
	if (contents.toString('utf8', 0, 5) === '\uFEFF#!') {
		throw new InputError(`${name} has a byte-order mark before its #!, so Linux cannot run it. Save it without.`);
	}

	if (!isElf(contents) || contents.length < 20) {
		throw new InputError(`${name} is neither a C file, nor an ELF program, nor a script that starts with #!.`);
	}

	if (!architecture.elfMachines.includes(elfMachineOf(contents) ?? 0)) {
		throw new InputError(`${name} is a program for another architecture, and the guest is ${architecture.name}.`);
	}
};
