/** Gets the newest QEMU, Node.js and npm, each into a folder of its own. Nothing is installed on the machine. */
import fs from 'node:fs';
import path from 'node:path';
import {join} from 'shlex';
import {defaultArchitecture} from '../../../qemu/architectures/index.js';
import {runProgram} from '../../../qemu/processes/subprocess.js';
import {BuildError} from '../../errors.js';
import {unpackPackages} from '../../host/apt.js';
import {findTool} from '../../host/requirements.js';

/** The Debian suite that has the newest QEMU, and the stable suite that it depends on. */
const [backports, stable] = ['trixie-backports', 'trixie'];

/** Puts Debian's newest QEMU with all its libraries into `root`, and a script that starts it into `root/bin`. */
export const getNewestQemu = async (root: string): Promise<void> => {
	const {qemu, debian} = defaultArchitecture;
	const mirror = await debianMirror();
	const archive = {sources: [stable, backports].map(suite => `deb ${mirror} ${suite} main`), suite: backports};
	const unpacked = path.join(root, 'debian');
	await unpackPackages(
		unpacked,
		{architecture: debian.name, packages: [qemu.package], archive},
		{what: `QEMU from ${backports}`, advice: []},
	);

	// This QEMU may need a newer C library than the host has, so it is started through its own dynamic loader.
	const libraries = path.join(unpacked, 'usr/lib', debian.multiarch);
	const loader = fs.readdirSync(libraries).find(name => name.startsWith('ld-linux')) ?? 'ld.so';
	const command = [
		...['env', `QEMU_MODULE_DIR=${libraries}/qemu`],
		...[path.join(libraries, loader), '--library-path', libraries],
		path.join(unpacked, 'usr/bin', qemu.program),
		...['qemu', 'seabios'].flatMap(firmware => ['-L', path.join(unpacked, 'usr/share', firmware)]),
	];
	fs.mkdirSync(path.join(root, 'bin'));
	fs.writeFileSync(path.join(root, 'bin', qemu.program), `#!/bin/sh\nexec ${join(command)} "$@"\n`, {mode: 0o755});
};

const debianMirror = async (): Promise<string> => {
	const {stdout} = await runProgram('apt-get', ['indextargets', '--format', '$(REPO_URI)', 'Label: Debian']);
	const [mirror] = stdout.split('\n');
	if (!mirror) {
		throw new BuildError('apt knows no Debian archive to take the newest QEMU from. Run apt-get update.');
	}

	return mirror;
};

/** Puts conda-forge's newest Node.js, and npm's own newest release, into `root/bin`. */
export const getNewestNode = async (root: string): Promise<void> => {
	if (findTool('micromamba') === undefined) {
		throw new BuildError('The newest Node.js comes from conda-forge, which needs micromamba on PATH.');
	}

	const createArgs = [
		'create',
		'--yes',
		'--prefix',
		root,
		'--override-channels',
		'--channel',
		'conda-forge',
		'nodejs',
	];
	await runProgram('micromamba', createArgs);
	await runProgram('npm', ['install', '--global', '--prefix', root, 'npm@latest'], {env: withToolsOf(root)});
};

/** An environment whose PATH finds the tools in `root` first. */
export const withToolsOf = (root: string): {PATH: string} => ({PATH: `${root}/bin:${process.env.PATH}`});
