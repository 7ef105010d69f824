/** The programs of a guest of another architecture: Debian's packages, unpacked into the cache. */
import fs from 'node:fs';
import type {Architecture} from '../../../qemu/architectures/architecture.js';
import {silent, type Listener} from '../../events.js';
import {unpackPackages} from '../../host/apt.js';
import {createAtomic} from '../../host/files.js';
import {withLock} from '../../host/lock.js';
import {cachePath} from '../../host/paths.js';
import {crossCompilerPackage} from '../../host/requirements.js';

/** What they depend on comes along. */
export const guestPackages = ['busybox-static', 'dropbear-bin', 'util-linux', 'musl-dev', 'libgcc-s1'];

export const sysrootFolder = ({debian}: Architecture): string => cachePath('roots', debian.name);

/** Resolves to its folder. The first call downloads it from the machine's own archives, and needs no root. */
export const prepareSysroot = async (architecture: Architecture, listener: Listener = silent): Promise<string> => {
	const root = sysrootFolder(architecture);
	if (!fs.existsSync(root)) {
		await withLock(root, listener, async () => {
			if (!fs.existsSync(root)) {
				listener({type: 'stage', title: `Downloading Debian's programs for ${architecture.name}`});
				await createAtomic(root, async draft => fill(draft, architecture));
			}
		});
	}

	return root;
};

const fill = async (root: string, architecture: Architecture): Promise<void> => {
	const request = {
		architecture: architecture.debian.name,
		packages: guestPackages,
		installed: compilerAsInstalled(architecture),
	};
	await unpackPackages(root, request, {
		what: `Debian's programs for ${architecture.name}`,
		advice: [
			`One of this machine's sources must have ${architecture.debian.name} packages. Or else, unpack`,
			`${guestPackages.join(', ')} and their libraries with dpkg-deb -x into ${sysrootFolder(architecture)}`,
		],
	});
};

/** musl-dev depends on it, and would bring 150 MB of a compiler for the guest. */
const compilerAsInstalled = (architecture: Architecture): string =>
	[
		`Package: ${crossCompilerPackage(architecture)}`,
		'Status: install ok installed',
		'Version: 1',
		`Architecture: ${architecture.debian.name}`,
		'',
	].join('\n');
