import fs from 'node:fs';
import path from 'node:path';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import type {Entries} from '../../qemu/initramfs/cpio.js';
import {BuildError} from '../errors.js';
import {compileCached} from '../guest/files/compile.js';
import {userlandOf} from '../guest/files/userland.js';
import {packagePath} from '../host/paths.js';
import {findTool} from '../host/requirements.js';
import {GuestFiles} from '../transfer/guest-files.js';
import {addLibrariesNamedIn} from '../transfer/libraries.js';
import {addProgram, hostFolder} from '../transfer/programs.js';
import {compilerNames, guestLoader, type Program} from './compile.js';
import type {TestFiles} from './settings.js';
import {interpreterOf} from './sources.js';

export const testsFolder = '/tests';
export const runner = '/sbin/run-test';

/** What scripts call besides their tests. The programs are built already, and the tests run as root. */
const standIns = {
	sudo: 'while [ "${1#-}" != "$1" ]; do shift; done; exec "$@"',
	...Object.fromEntries(['make', 'poweroff', 'reboot', 'halt'].map(name => [name, 'exit 0'])),
};

/** Collects the tests, their programs and all that they need in the guest. */
export const guestFilesFor = async (files: TestFiles, programs: Program[]): Promise<Entries> => {
	const guestFiles = new GuestFiles();
	const support = (name: string): string => packagePath('harness/check-tests/support', name);
	const put = (name: string, contents: Buffer | string): void => guestFiles.put(name, {contents});
	const {muslGcc} = await userlandOf(defaultArchitecture);
	put(runner, fs.readFileSync(await compileCached(muslGcc, [support('run-test.c')], [])));
	for (const [name, script] of Object.entries(standIns)) {
		put(`${hostFolder}/${name}`, `#!/bin/sh\n${script}\n`);
	}

	for (const name of compilerNames) {
		put(`${hostFolder}/${name}`, fs.readFileSync(support('guest-cc.sh')));
	}

	const texts = [...files].map(([name, text]) => ({name, contents: Buffer.from(text, 'latin1')}));
	for (const {name, contents} of [...texts, ...programs]) {
		put(path.join(testsFolder, path.resolve('/', name)), contents);
	}

	for (const name of new Set(['bash', ...[...files].flatMap(each => interpreterOf(...each) ?? [])])) {
		await addInterpreter(guestFiles, name);
	}

	await addLibrariesNamedIn(
		guestFiles,
		programs.map(({contents}) => contents),
	);
	const loader = Object.keys(guestFiles.entries).find(name => /\/ld-linux[^/]*$/.test(name)) ?? '';
	return {...guestFiles.entries, [guestLoader]: {link: loader}};
};

const addInterpreter = async (guestFiles: GuestFiles, name: string): Promise<void> => {
	const file = findTool(`/usr/bin/${name}`) ?? findTool(name);
	if (file === undefined) {
		throw new BuildError(`The tests need ${name}, which this host does not have.`);
	}

	await addProgram(guestFiles, file, name);
	guestFiles.entries[`/bin/${name}`] ??= {link: `${hostFolder}/${name}`};
};
