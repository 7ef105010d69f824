import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {readConfigFragments} from '../../kernel-build/requested-options.js';
import {silent} from '../../events.js';
import {openSandbox} from '../../host/sandbox/index.js';
import {BuildTree} from '../../grade/build-tree.js';
import {classFile, setUpCourse} from '../helpers/course.js';
import {scratch, snapshot} from '../helpers/files.js';
import {testInSandbox} from '../helpers/sandbox.js';

const setUp = async (t, trusted) => {
	const {cwd, base, starterTree} = await setUpCourse(t);
	const original = snapshot(base);
	const starter = new Map(Object.entries(starterTree).filter(([name, text]) => text !== original[name]));
	const settings = {
		source: {folder: base},
		starter,
		requested: await readConfigFragments([]),
		context: '',
		folder: path.join(cwd, 'work'),
	};
	const buildTree = new BuildTree({...settings, sandbox: await openSandbox({trust: trusted})});
	await buildTree.prepare(new AbortController().signal, silent);
	const build = async (added, missing?) => {
		const changes = new Map([
			...starter,
			...Object.entries(added).map(([name, text]) => [name, (starterTree[name] ?? '') + text]),
		]);
		changes.delete(missing);
		const folder = scratch(t);
		const breaksS7 = await buildTree.build({
			changes,
			folder,
			signal: new AbortController().signal,
			listener: silent,
		});
		return {breaksS7, ...snapshot(folder)};
	};

	return {cwd, base, original, build};
};

const compiledIn = log => [...log.matchAll(/CC +(\S+)/g)].map(([, name]) => name).sort();

test("each build starts from the starter's objects, and nothing that it writes reaches the next", async t => {
	const {build} = await setUp(t, true);
	const spoiling = 'bzImage: spoil\nspoil:\n\t@echo spoilt > $(O)/core.o\n';
	const first = await build({[classFile]: 'first\n', 'kernel/sched/fair.c': 'first\n', Makefile: spoiling});
	t.deepEqual(compiledIn(first['build.log']), ['aufair.o', 'fair.o']);
	t.regex(first.bzImage, /spoilt/);

	const second = await build({[classFile]: 'second\n'});
	t.deepEqual(compiledIn(second['build.log']), ['aufair.o']);
	t.deepEqual(second.bzImage.match(/^(first|second|spoilt)$/gm), ['second']);
});

test('work on the released starter, which had no file of operations, starts from those objects too', async t => {
	const {build} = await setUp(t, true);
	const built = await build({[classFile]: 'mine\n'}, 'kernel/sched/aufair_ops.c');
	t.deepEqual(compiledIn(built['build.log']), ['aufair.o']);
});

test("a failed build is the solution's fault only if an error in its code is named", async t => {
	const {build} = await setUp(t, true);
	await t.throwsAsync(build({[classFile]: 'error: no tea\n'}), {name: 'SolutionError', message: /no tea/});
	await t.throwsAsync(build({Makefile: 'bzImage: fail\nfail:\n\t@false\n'}), {name: 'BuildError'});
});

test('a symbol that stays with the option off breaks the rule on the Kconfig option (S7)', async t => {
	const {build} = await setUp(t, true);
	t.is((await build({})).breaksS7, undefined);
	t.regex((await build({'kernel/sched/core.c': 'unguarded\n'})).breaksS7, /still there: unguarded_aufair/);
});

testInSandbox('a Makefile sees no other submission and no network, and writes only its objects', async t => {
	const {cwd, base, original, build} = await setUp(t, false);
	fs.writeFileSync(path.join(cwd, 'other-submission'), 'secret');
	const tries = [
		`cat ${cwd}/other-submission`,
		`ls ${cwd}/work/starter-*`,
		'echo x > /tmp/x || echo x > /dev/shm/x',
		'echo x >> Makefile',
		`echo x > ${base}/new`,
		'grep -v lo: /proc/net/dev | grep :',
	];
	const rules = tries.map(
		(command, index) => `\t@if (${command}) 2> /dev/null; then echo could ${index}; else echo refused; fi\n`,
	);
	const built = await build({Makefile: `bzImage: tries\ntries:\n${rules.join('')}`});
	t.deepEqual(
		built['build.log'].match(/^(could.*|refused)/gm),
		tries.map(() => 'refused'),
	);
	t.deepEqual(snapshot(base), original);
});
