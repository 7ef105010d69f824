import fs from 'node:fs';
import path from 'node:path';
import type {Architecture} from '../../../qemu/architectures/architecture.js';
import {isNative} from '../../../qemu/architectures/index.js';
import type {Entries} from '../../../qemu/initramfs/cpio.js';
import {copiesOf, librariesIn, librariesOf} from '../../../qemu/initramfs/libraries.js';
import {BuildError} from '../../errors.js';
import {requireTools, findTool, toolPrefix} from '../../host/requirements.js';
import {prepareSysroot} from './sysroot.js';

/** The source of a guest's programs: the host itself, or the sysroot of a foreign architecture. */
export type Userland = {
	/** Returns the host path of a system program, such as busybox. */
	find: (name: string) => string;
	/** Resolves to the shared libraries that `programs` need, keyed by their paths in the guest. */
	librariesFor: (programs: string[]) => Promise<Entries>;
	/** The start of a command that compiles against musl. */
	muslGcc: string[];
};

export const userlandOf = async (architecture: Architecture): Promise<Userland> => {
	requireTools('boot', architecture);
	return isNative(architecture) ? native : foreign(architecture, await prepareSysroot(architecture));
};

const native: Userland = {
	find: name => findTool(name) ?? name,
	librariesFor: async programs => copiesOf((await librariesOf(programs)).found),
	muslGcc: ['musl-gcc'],
};

const foreign = (architecture: Architecture, root: string): Userland => {
	const musl = architecture.debian.multiarch.replace(/gnu$/, 'musl');
	const [headers, libraries] = [path.join(root, 'usr/include', musl), path.join(root, 'usr/lib', musl)];
	return {
		find(name) {
			const files = ['bin', 'sbin', 'usr/bin', 'usr/sbin'].map(folder => path.join(root, folder, name));
			const file = files.find(each => fs.existsSync(each));
			if (file === undefined) {
				throw new BuildError(`${root} has no ${name}. Delete that folder, and it is downloaded again.`);
			}

			return file;
		},
		librariesFor: async programs => (await librariesIn(root, architecture, programs)).entries,
		muslGcc: [
			`${toolPrefix(architecture)}gcc`,
			...['-nostdinc', '-isystem', headers, '-iwithprefix', 'include'],
			...['-B', libraries, '-L', libraries],
		],
	};
};
