import fs from 'node:fs';
import path from 'node:path';
import {quote} from 'shlex';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {isNative} from '../../qemu/architectures/index.js';
import type {Entry} from '../../qemu/cpio.js';
import {elfMachineOf, isElf} from '../../qemu/elf.js';
import {InputError} from '../errors.js';
import {findTool} from '../system/requirements.js';
import type {Cargo, Loaded} from './cargo.js';
import {installationOf, interpretersOf, isScript, type Installation} from './interpreter.js';
import {addLibraries} from './libraries.js';
import {choosePackages} from './python-packages.js';

/** Programs of the host have their names here, first on the guest's PATH. */
export const hostFolder = '/host';

/** A file of that name, or else a program on PATH. */
export const findProgram = (name: string): string | undefined => {
	if (fs.statSync(name, {throwIfNoEntry: false})?.isFile()) {
		return path.resolve(name);
	}

	return name.includes('/') ? undefined : findTool(name);
};

/** Adds a program with all that it needs to start. `name` is what the user calls it. */
export const addProgram = async (cargo: Cargo, file: string, name: string, onPath = true): Promise<void> => {
	const installation = isNative(cargo.architecture) ? await installationOf(file) : undefined;
	if (installation === undefined) {
		await addExecutable(cargo, file, name);
	} else {
		await addInstallation(cargo, file, installation);
	}

	if (onPath) {
		// Python finds its virtual environment by the path that it was started with, which a link would hide.
		const entry = installation ? starterOf(installation) : {link: fs.realpathSync(file)};
		cargo.put(`${hostFolder}/${path.basename(file)}`, entry);
	}
};

const addExecutable = async (cargo: Cargo, file: string, name: string): Promise<void> => {
	cargo.add(file);
	const real = fs.realpathSync(file);
	const contents = fs.readFileSync(real);
	// A script need not be executable on the host.
	cargo.entries[real] = {contents};
	if (isScript(contents)) {
		await addInterpreters(cargo, name, contents);
		return;
	}

	checkElf(name, contents, cargo.architecture);
	const missing = await addLibraries(cargo, [{file: real, contents, executable: true}]);
	if (missing.length > 0) {
		const lacker = isNative(cargo.architecture) ? 'this machine does' : "the guest's packages do";
		throw new InputError(`${name} needs libraries that ${lacker} not have: ${missing.join(', ')}.`);
	}
};

/** Large, and not needed to run a script. The packages come separately. */
const ballast = /^(__pycache__|test|idlelib|site-packages|config-.*)$/;

const addInstallation = async (cargo: Cargo, file: string, installation: Installation): Promise<void> => {
	const {executable, standard, packages} = installation;
	await addExecutable(cargo, executable, file);
	if (file !== executable) {
		cargo.put(
			file,
			fs.realpathSync(file) === fs.realpathSync(executable) ? {link: executable} : starterOf(installation),
		);
	}

	const chosen = choosePackages(packages, cargo);
	const files = [
		...standard.flatMap(name => cargo.add(name, ballast)),
		...chosen.flatMap(name => cargo.add(name, /^__pycache__$/)),
	];
	await addLibraries(
		cargo,
		files.filter(({contents}) => isElf(contents)),
	);
};

const starterOf = ({executable}: Installation): Entry => ({contents: `#!/bin/sh\nexec ${quote(executable)} "$@"\n`});

/** Adds a file, a folder or a program on PATH, as `--with` does. */
export const addCompanion = async (cargo: Cargo, name: string): Promise<void> => {
	if (fs.existsSync(name)) {
		await addNeeds(cargo, cargo.add(name));
		return;
	}

	const program = findProgram(name);
	if (program === undefined) {
		throw new InputError(`--with ${name}: this machine has no such file, folder or program.`);
	}

	await addProgram(cargo, program, name);
};

// Files that only come along may never be run, so one that cannot is no error.
const addNeeds = async (cargo: Cargo, files: Loaded[]): Promise<void> => {
	await addLibraries(
		cargo,
		files.filter(({contents}) => isElf(contents)),
	);
	const scripts = files.filter(({contents, executable}) => executable && isScript(contents));
	for (const {file, contents} of scripts) {
		await addInterpreters(cargo, file, contents).catch(() => undefined);
	}
};

const addInterpreters = async (cargo: Cargo, name: string, script: Buffer): Promise<void> => {
	for (const {file, onPath} of interpretersOf(name, script)) {
		if (!((onPath ? `${hostFolder}/${path.basename(file)}` : file) in cargo.entries)) {
			await addProgram(cargo, file, file, onPath);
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
