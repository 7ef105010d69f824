import {createHash} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {scratch, snapshot, writeFiles} from '../../harness/test/helpers/files.js';
import {apply, generate, revert} from '../index.js';
import {lineOf} from '../lines/index.js';
import {appliers} from './helpers/appliers.js';
import {inventedTree} from './helpers/tree.js';

// No archive of this line is installed anywhere, so only git and --base can give its unpatched files.
const line = await lineOf('2.6.34');
const tree = inventedTree(line);
const record = '.aufair-patch.json';
const folder = (t, changes = {}) => writeFiles(scratch(t), {...tree, ...changes});

const fresh = async (t, options = {}) => {
	const source = folder(t);
	await apply({source, ...options});
	return snapshot(source);
};

/** A tree that was patched without a record, and edited since. */
const edited = async (t, way = 'patch -p1 -F0', options = {}) => {
	const source = folder(t);
	await appliers[way].apply(source, (await generate({source, ...options})).patch);
	fs.appendFileSync(path.join(source, line.classFile), '/* my class */\n');
	fs.appendFileSync(path.join(source, 'init/Kconfig'), '# my option\n');
	return source;
};

test('a record of version 1 is undone, whatever its patch was, and other edits stay', async t => {
	const [text, hooks] = ['#define AUFAIR_NB_WEIGHTS 5\n', [{find: 'tea();', below: 'aufair_pour();'}]];
	const source = folder(t, {
		[line.classFile]: text,
		'drivers/tea.c': '/* mine */\ntea();\naufair_pour();\n',
		[record]: JSON.stringify({
			format: 'aufair-patch',
			version: 1,
			starter: false,
			created: {[line.classFile]: createHash('sha256').update(text).digest('hex')},
			edited: {'drivers/tea.c': hooks},
		}),
	});
	await revert({source});
	t.deepEqual(snapshot(source), {...tree, 'drivers/tea.c': '/* mine */\ntea();\n'});
});

for (const [what, text] of [
	['is cut short', '{"format": "aufair-'],
	['is of a later version', '{"format": "aufair-patch", "version": 2}'],
	[
		'leads out of the tree',
		'{"format": "aufair-patch", "version": 1, "starter": false, "created": {"../a": ""}, "edited": {}}',
	],
]) {
	test(`a record that ${what} changes nothing, and --base still works`, async t => {
		const source = writeFiles(scratch(t), {...(await fresh(t)), [record]: text});
		const before = snapshot(source);
		await t.throwsAsync(revert({source}), {message: /^\.aufair-patch\.json: is damaged/});
		t.deepEqual(snapshot(source), before);
		const {restored} = await revert({source, base: folder(t)});
		t.deepEqual(Object.keys(snapshot(source)).sort(), [...Object.keys(tree), restored.savedAs].sort());
	});
}

for (const [from, way, base] of [
	['git', 'git am', () => undefined],
	['--base', 'patch -p1 -F0', t => folder(t)],
]) {
	test(`without a record, the files come from ${from}, and the saved patch brings every edit back`, async t => {
		const source = await edited(t, way);
		const before = snapshot(source);
		const {restored} = await revert({source, base: base(t)});
		const {[restored.savedAs]: saved, ...rest} = snapshot(source);
		t.deepEqual(rest, tree);
		await appliers['patch -p1 -F0'].apply(source, Buffer.from(saved, 'latin1'));
		t.deepEqual(snapshot(source), {...before, [restored.savedAs]: saved});
		t.is((await revert({source, base: folder(t)})).restored.savedAs, 'aufair-removed-2.patch');
	});
}

test('without unpatched files of the same release, nothing changes', async t => {
	const source = await edited(t);
	const before = snapshot(source);
	for (const [base, message] of [
		[undefined, /not kept in git[^]*--base PATH$/],
		[
			folder(t, {Makefile: 'VERSION = 2\nPATCHLEVEL = 6\nSUBLEVEL = 34\nEXTRAVERSION = .1\n'}),
			/is Linux 2\.6\.34\.1/,
		],
		[await edited(t), /has AUFAIR too/],
	]) {
		await t.throwsAsync(revert({source, base}), {name: 'PatchError', message});
	}

	t.deepEqual(snapshot(source), before);
});

test('--apply upgrades a patched tree, and keeps its parameters unless others are given', async t => {
	const source = await edited(t, 'git am', {weights: 7, slice: 20});
	const {wasPatched, restored} = await apply({source, slice: 30});
	const {[restored.savedAs]: saved, ...rest} = snapshot(source);
	t.true(wasPatched);
	t.regex(saved, /^\+\/\* my class/m);
	t.deepEqual(rest, await fresh(t, {weights: 7, slice: 30}));
});

test("--apply never replaces a student's work on the starter", async t => {
	const source = await edited(t, 'git am', {starter: true});
	const before = snapshot(source);
	for (const starter of [false, true]) {
		await t.throwsAsync(apply({source, starter}), {message: /already patched.*--revert first/});
	}

	t.deepEqual(snapshot(source), before);
});
