import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {cachePath, packagePath} from '../../host/paths.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {canServePackages, startRegistry} from '../helpers/registry.js';
import {testIf} from '../helpers/skip.js';

const withPackages = testIf(canServePackages, "npm's cache lacks the locked packages", test.serial);

const blockOf = (page, language, start) =>
	new RegExp(`\`\`\`${language}\n(${start}[^]*?)\`\`\``).exec(fs.readFileSync(packagePath(page), 'utf8'))[1];

/** A new user's home, with a fresh clone of the working tree in ~/aufair. */
const setUp = async t => {
	const home = scratch(t);
	const clone = path.join(home, 'aufair');
	const skipped = ['.git', 'node_modules', 'build', 'dist'].map(name => packagePath(name));
	fs.cpSync(packagePath(), clone, {recursive: true, filter: name => !skipped.includes(name)});
	const env = {...(await startRegistry(t, home)), XDG_CACHE_HOME: cachePath('..'), NO_COLOR: '1'};
	const shell = (cwd, ...lines) => execa('sh', ['-ec', lines.join('\n')], {cwd, env, extendEnv: false});
	await shell(clone, 'git init', 'git add .', 'git -c user.name=Test -c user.email=test@localhost commit -m Clone');
	return {home, clone, shell};
};

const installing = blockOf('README.md', 'sh', 'npm ci');
const listing = ['cd /', "aufair test --list --match '^R1'"];

withPackages("the README's install works from a git URL", async t => {
	const {home, clone, shell} = await setUp(t);
	const {stdout} = await shell(
		home,
		installing.replace('npm ci\n', '').replace(/ \.(?=\s)/, ` --allow-git=all git+file://${clone}`),
		'rm -rf aufair',
		...listing,
	);
	t.regex(stdout, /^R1: 5,000 tasks/m);
});

withPackages("the README's install works in a fresh clone, and so does the example in docs/api.md", async t => {
	const {home, clone, shell} = await setUp(t);
	t.regex((await shell(clone, installing, ...listing)).stdout, /^R1: 5,000 tasks/m);

	const project = writeFiles(path.join(home, 'project'), {'test.mjs': blockOf('docs/api.md', 'js', 'import')});
	// The example builds into ./build. The kernel is copied there first, so that nothing has to be compiled.
	for (const name of ['bzImage', 'build.json']) {
		fs.cpSync(packagePath('build', name), path.join(project, 'build', name));
	}

	t.regex((await shell(project, blockOf('docs/api.md', 'sh', 'npm init'))).stdout, /1 test passed/);
});
