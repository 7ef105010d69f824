import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {packagePath} from '../../host/paths.js';
import {buildableTree} from '../helpers/build.js';
import {image} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

/** Lays the packed files out as npm would. The dependencies are links, so that no registry is needed. */
const install = async root => {
	const {stdout} = await execa('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], {cwd: packagePath()});
	// npm 12 gives an object by package name, and earlier ones a list.
	const [{files}] = Object.values(JSON.parse(stdout));
	for (const file of files.filter(({path: name}) => !name.startsWith('node_modules/'))) {
		fs.cpSync(packagePath(file.path), path.join(root, 'node_modules/aufair', file.path));
	}

	for (const name of Object.keys(JSON.parse(fs.readFileSync(packagePath('package.json'), 'utf8')).dependencies)) {
		const link = path.join(root, 'node_modules', name);
		fs.mkdirSync(path.dirname(link), {recursive: true});
		fs.symlinkSync(packagePath('node_modules', name), link);
	}

	return path.join(root, 'node_modules/aufair');
};

test('the packed files patch, build and test, and write only to the output folder and the cache', async t => {
	const root = scratch(t);
	const installed = await install(root);
	const before = snapshot(installed);
	const cwd = writeFiles(path.join(root, 'project'), {'package.json': '{}'});
	const source = writeFiles(path.join(root, 'linux'), buildableTree);
	const home = writeFiles(path.join(root, 'home'), {'.profile': ''});
	const aufair = (...args) =>
		execa(process.execPath, [path.join(installed, 'harness/bin/aufair.js'), ...args], {
			cwd,
			env: {HOME: home, XDG_CACHE_HOME: undefined},
		});

	t.regex((await aufair('patch', '--source', source)).stdout, /^From: /);
	t.regex((await aufair('build', '--source', source)).stdout, /is ready/);
	t.regex((await aufair('test', '--kernel', image, '--match', '^T1: 3')).stdout, /1 passed, 0 failed$/);
	t.deepEqual(snapshot(installed), before);
	t.deepEqual(
		[fs.readdirSync(cwd).sort(), fs.readdirSync(home).sort()],
		[
			['build', 'package.json'],
			['.cache', '.profile'],
		],
	);
});

test("the package leaves out the developers' tools", async t => {
	const packed = Object.keys(snapshot(await install(scratch(t))));
	t.true(packed.includes('dist/harness/cli/main.js'));
	t.deepEqual(
		packed.filter(name => /\/(tools\/|tool\.js)/.test(name) && !name.includes('/cli/')),
		[],
	);
});
