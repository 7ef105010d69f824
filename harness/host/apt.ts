import fs from 'node:fs';
import path from 'node:path';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {BuildError} from '../errors.js';

export type PackageRequest = {
	/** Debian's name for the architecture, such as `amd64`. */
	architecture: string;
	packages: string[];
	/** The packages that count as installed and so are not downloaded, in the format of dpkg's status file. */
	installed?: string;
	/** The lines of a sources.list to use in place of the host's, and the suite to prefer among them. */
	archive?: {sources: string[]; suite: string};
};

/** Downloads packages with all that they depend on, and unpacks them into `root`. It installs nothing. */
export const unpackPackages = async (
	root: string,
	{architecture, packages, installed = '', archive}: PackageRequest,
	onFailure: {what: string; advice: string[]},
): Promise<void> => {
	const apt = path.join(root, 'apt');
	const archives = path.join(apt, 'archives');
	for (const folder of ['lists', 'archives']) {
		fs.mkdirSync(path.join(apt, folder, 'partial'), {recursive: true});
	}

	fs.writeFileSync(path.join(apt, 'status'), installed);
	fs.writeFileSync(path.join(apt, 'apt.conf'), aptSettings(apt, architecture));
	const common = ['-c', path.join(apt, 'apt.conf'), '-qq'];
	if (archive !== undefined) {
		const list = path.join(apt, 'sources.list');
		fs.writeFileSync(list, `${archive.sources.join('\n')}\n`);
		common.push('-o', `Dir::Etc::sourcelist=${list}`, '-o', 'Dir::Etc::sourceparts=-');
	}

	// apt gives up on a silent server by itself, after two minutes, and then says which it was.
	const aptGet = async (...args: string[]): Promise<{failed: boolean; stderr: string}> =>
		runProgram('apt-get', [...common, ...args], {reject: false, stdin: 'ignore'}, {idleSeconds: 300});

	// The update may fail for a source that lacks this architecture. That is harmless if another source has it.
	const update = await aptGet('update');
	const preference = archive === undefined ? [] : ['-t', archive.suite];
	const download = await aptGet('install', '--download-only', '--no-install-recommends', ...preference, ...packages);
	if (download.failed) {
		const errorLines = `${update.stderr}\n${download.stderr}`.trim().split('\n').slice(-12);
		const heading = `Cannot download ${onFailure.what}. apt-get says:`;
		throw new BuildError([heading, ...errorLines.map(line => `  ${line}`), ...onFailure.advice].join('\n'));
	}

	for (const name of fs.readdirSync(archives).filter(each => each.endsWith('.deb'))) {
		const {failed, stderr} = await runProgram('dpkg-deb', ['-x', path.join(archives, name), root], {reject: false});
		if (failed) {
			throw new BuildError(`Cannot unpack ${name} into ${root}: ${stderr}`);
		}
	}

	fs.rmSync(apt, {recursive: true});
};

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
		// Without this, apt adds every package that Debian marks as essential.
		'pkgCacheGen::Essential "none";',
		'Acquire::Languages "none";',
		'Debug::NoLocking "true";',
		'',
	].join('\n');
