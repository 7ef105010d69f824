/** The entries of the matrix that change the host's tools. The newest QEMU also gets a kernel with jump labels. */
import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {defaultArchitecture} from '../../../qemu/architectures/index.js';
import {build} from '../../kernel-build/index.js';
import type {Display} from '../../cli/display.js';
import {claimFolder} from '../../host/output-folder.js';
import {defaultOut, packagePath} from '../../host/paths.js';
import {installedVersions, isNewerThanTried} from '../../host/versions.js';
import {buildOptionsOf, outOf} from './configurations.js';
import {getNewestNode, getNewestQemu, withToolsOf} from './newest.js';
import {checkWarnings, dropWarnedObjects} from './warnings.js';

const downloads = {'newest-qemu': getNewestQemu, 'newest-node': getNewestNode};

type Host = keyof typeof downloads;

export const hosts = Object.keys(downloads) as Host[];

/** Runs the suite with and without --ssh, and the README's install commands, using the newest release of some tools. */
export const checkHost = async (name: Host, display: Display): Promise<boolean> => {
	const {listener, print} = display;
	dropWarnedObjects(name === 'newest-qemu' ? outOf('jump-labels') : defaultOut);
	// The tests of the installs boot the default kernel, whichever the suite gets.
	const defaultKernel = await build({listener});
	const {image} = name === 'newest-qemu' ? await build({...buildOptionsOf('jump-labels'), listener}) : defaultKernel;
	const out = path.resolve(outOf(name));
	const root = path.join(out, 'tools/root');
	listener({type: 'stage', title: 'Downloading the tools'});
	await claimFolder(path.dirname(root));
	fs.rmSync(root, {recursive: true, force: true});
	await downloads[name](root);

	const env = withToolsOf(root);
	const versions = await installedVersions(defaultArchitecture, env);
	print(`${name}: ${versions.map(version => version.join(' ')).join(', ')}`);

	const suite = ['harness/bin/aufair.js', 'test', '--kernel', path.resolve(image), '--out', out];
	const steps = {
		'The suite': suite,
		'The suite over ssh': [...suite, '--ssh'],
		'The installs': ['node_modules/.bin/ava', 'harness/test/end-to-end/{install,package}.test.ts'],
	};
	let hasPassed = checkWarnings(name, path.dirname(image), display);
	for (const [title, args] of Object.entries(steps)) {
		listener({type: 'stage', title});
		const {failed, stdout, all} = await execa('node', args, {cwd: packagePath(), env, all: true, reject: false});
		print(
			failed
				? `  ${title} failed:\n${all.replaceAll(/^ *✔.*\n/gm, '')}`
				: `  ${title}: ${stdout.trim().split('\n').at(-1)?.trim()}`,
		);
		hasPassed &&= !failed;
	}

	for (const [tool, version] of hasPassed ? versions.filter(each => isNewerThanTried(...each)) : []) {
		print(`  ${tool} ${version} works, so raise it in harness/host/versions.ts.`);
	}

	return hasPassed;
};
