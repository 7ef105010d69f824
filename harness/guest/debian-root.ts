/** The programs of a guest of another architecture: Debian's packages, unpacked into the cache. */
import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {BuildError} from '../errors.js';
import {silent, type Listener} from '../events.js';
import {publish} from '../system/files.js';
import {withLock} from '../system/lock.js';
import {cached} from '../system/paths.js';
import {crossCompilerPackage} from '../system/requirements.js';

/** What they depend on comes along. */
export const guestPackages = ['busybox-static', 'dropbear-bin', 'util-linux', 'musl-dev', 'libgcc-s1'];

export const rootFolder = ({debian}: Architecture): string => cached('roots', debian.name);

/** Resolves to its folder. The first call downloads it from the machine's own archives, and needs no root. */
export const debianRoot = async (architecture: Architecture, listener: Listener = silent): Promise<string> => {
	const root = rootFolder(architecture);
	if (!fs.existsSync(root)) {
		await withLock(root, listener, async () => {
			if (!fs.existsSync(root)) {
				listener({type: 'stage', title: `Downloading Debian's programs for ${architecture.name}`});
				await publish(root, async draft => fill(draft, architecture));
			}
		});
	}

	return root;
};

const fill = async (root: string, architecture: Architecture): Promise<void> => {
	const apt = path.join(root, 'apt');
	const archives = path.join(apt, 'archives');
	for (const folder of ['lists', 'archives']) {
		fs.mkdirSync(path.join(apt, folder, 'partial'), {recursive: true});
	}

	fs.writeFileSync(path.join(apt, 'status'), compilerAsInstalled(architecture));
	fs.writeFileSync(path.join(apt, 'apt.conf'), aptSettings(apt, architecture.debian.name));
	const aptGet = async (...words: string[]): Promise<{failed: boolean; stderr: string}> =>
		execa('apt-get', ['-c', path.join(apt, 'apt.conf'), '-qq', ...words], {reject: false, stdin: 'ignore'});

	// An archive that has nothing for this architecture is no fault, as long as another has.
	const update = await aptGet('update');
	const download = await aptGet('install', '--download-only', '--no-install-recommends', ...guestPackages);
	if (download.failed) {
		throw new BuildError(
			[
				`Cannot download Debian's programs for ${architecture.name}. apt-get says:`,
				...`${update.stderr}\n${download.stderr}`
					.trim()
					.split('\n')
					.slice(-12)
					.map(line => `  ${line}`),
				`One of this machine's sources must have ${architecture.debian.name} packages. Or else, unpack`,
				`${guestPackages.join(', ')} and their libraries with dpkg-deb -x into ${rootFolder(architecture)}`,
			].join('\n'),
		);
	}

	for (const name of fs.readdirSync(archives).filter(each => each.endsWith('.deb'))) {
		const {failed, stderr} = await execa('dpkg-deb', ['-x', path.join(archives, name), root], {reject: false});
		if (failed) {
			throw new BuildError(`Cannot unpack ${name} into ${rootFolder(architecture)}: ${stderr}`);
		}
	}

	fs.rmSync(apt, {recursive: true});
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

/** apt keeps all its state in `folder`, and runs none of the machine's hooks. */
const aptSettings = (folder: string, name: string): string =>
	[
		...['Architectures', 'Update::Pre-Invoke', 'Update::Post-Invoke', 'Update::Post-Invoke-Success'].map(
			list => `#clear APT::${list};`,
		),
		`APT::Architecture "${name}";`,
		`APT::Architectures:: "${name}";`,
		`Dir::State "${folder}";`,
		`Dir::State::lists "${folder}/lists";`,
		`Dir::State::status "${folder}/status";`,
		`Dir::Cache "${folder}";`,
		`Dir::Cache::archives "${folder}/archives";`,
		// Else it adds all that a whole system must have.
		'pkgCacheGen::Essential "none";',
		'Acquire::Languages "none";',
		'Debug::NoLocking "true";',
		'',
	].join('\n');
