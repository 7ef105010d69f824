/** The part of a handout from which students build their container. */
import fs from 'node:fs/promises';
import path from 'node:path';
import {runProgram} from '../../qemu/processes/subprocess.js';
import {withScratchFolder} from '../host/folders.js';
import {packagePath} from '../host/paths.js';

const recipes = ['Containerfile', '.dockerignore', '.devcontainer/devcontainer.json'];

type Manifest = {files: string[]} & Record<string, unknown>;

/** Resolves to the files by name. The image gets this very version of aufair. */
export const containerFiles = async (): Promise<Record<string, Buffer>> => {
	const files = await Promise.all(recipes.map(async name => [name, await fs.readFile(packagePath(name))] as const));
	return {...Object.fromEntries(files), 'aufair.tgz': await packedAufair()};
};

/** npm packs a copy, because some of its versions run the package's scripts whatever they are told. */
const packedAufair = async (): Promise<Buffer> =>
	withScratchFolder(async copy => {
		const manifest = JSON.parse(await fs.readFile(packagePath('package.json'), 'utf8')) as Manifest;
		const tops = manifest.files.filter(each => !each.startsWith('!')).map(each => each.split('/')[0] ?? '');
		for (const name of new Set([...tops, 'LICENSE', 'README.md'])) {
			await fs.cp(packagePath(name), path.join(copy, name), {recursive: true});
		}

		const plain = {...manifest, scripts: undefined, bundleDependencies: undefined};
		await fs.writeFile(path.join(copy, 'package.json'), JSON.stringify(plain, undefined, 2));
		const {stdout} = await runProgram('npm', ['pack', '--silent', '--no-update-notifier'], {cwd: copy});
		return fs.readFile(path.join(copy, stdout.trim()));
	});
