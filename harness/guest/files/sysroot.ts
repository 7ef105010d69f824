/** A guest of a foreign architecture gets its programs from a sysroot: Debian's packages, unpacked into the cache. */
import fs from 'node:fs';
import type {Architecture} from '../../../qemu/architectures/architecture.js';
import {silent, type Listener} from '../../events.js';
import {unpackPackages} from '../../host/apt.js';
import {createAtomic} from '../../host/files.js';
import {withLock} from '../../host/lock.js';
import {cachePath} from '../../host/paths.js';
import {crossCompilerPackage} from '../../host/requirements.js';

/** apt adds the dependencies of these packages. */
export const guestPackages = ['busybox-static', 'dropbear-bin', 'util-linux', 'musl-dev', 'libgcc-s1'];

export const sysrootFolder = ({debian}: Architecture): string => cachePath('roots', debian.name);

/** Resolves to the sysroot's folder. The first call downloads it from the host's apt sources, and needs no root. */
export const prepareSysroot = async (architecture: Architecture, listener: Listener = silent): Promise<string> => {
	const root = sysrootFolder(architecture);
	if (!fs.existsSync(root)) {
		await withLock(root, listener, async () => {
			if (!fs.existsSync(root)) {
				listener({type: 'stage', title: `Downloading Debian's programs for ${architecture.name}`});
				await createAtomic(root, async draft => downloadInto(draft, architecture));
			}
		});
	}

	return root;
};

const downloadInto = async (root: string, architecture: Architecture): Promise<void> => {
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

/**
 * Returns a dpkg status entry that marks the compiler as installed. musl-dev depends on it, and would otherwise pull in
 * 150 MB of a compiler that runs in the guest.
 */
const compilerAsInstalled = (architecture: Architecture): string =>
	[
		`Package: ${crossCompilerPackage(architecture)}`,
		'Status: install ok installed',
		'Version: 1',
		`Architecture: ${architecture.debian.name}`,
		'',
	].join('\n');
