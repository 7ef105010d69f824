import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {scratch, writeFiles} from '../../harness/test/helpers/files.js';
import {apply, generate} from '../index.js';
import {lineOf} from '../lines/index.js';
import {inventedTree} from './helpers/tree.js';

const tree = inventedTree(await lineOf('6.12'));

const setUp = async t => {
	const root = scratch(t);
	const folder = writeFiles(path.join(root, 'línux tree'), tree);
	const pack = async (name, ...words) => {
		await execa('tar', ['-caf', name, ...words], {cwd: root});
		return path.join(root, name);
	};

	return {root, folder, pack, expected: (await generate({source: folder})).patch};
};

for (const name of ['a.tar', 'a b.tar.gz', 'a.tar.bz2', 'a.tar.xz']) {
	test(`${name} gives the folder's patch`, async t => {
		const {pack, expected} = await setUp(t);
		t.deepEqual((await generate({source: await pack(name, 'línux tree')})).patch, expected);
	});

	test(`a truncated ${name} is refused`, async t => {
		const source = await (await setUp(t)).pack(name, 'línux tree');
		fs.truncateSync(source, Math.floor(fs.statSync(source).size / 2));
		await t.throwsAsync(generate({source}), {name: 'PatchError', message: /truncated/});
	});
}

test('an archive without a top folder, a misnamed one, a link and a relative path all work', async t => {
	const {root, folder, pack, expected} = await setUp(t);
	fs.renameSync(await pack('x.tar.xz', 'línux tree'), path.join(root, 'x.tar.gz'));
	fs.symlinkSync(folder, path.join(root, 'link'));
	for (const source of [
		await pack('flat.tar', '-C', folder, '.'),
		path.join(root, 'x.tar.gz'),
		path.join(root, 'link'),
		`${path.relative('.', folder)}/`,
	]) {
		t.deepEqual((await generate({source})).patch, expected, source);
	}
});

for (const outside of ['../evil', '/evil']) {
	test(`an archive with the path ${outside} is refused`, async t => {
		const {root, pack} = await setUp(t);
		writeFiles(root, {evil: ''});
		const source = await pack('a.tar', '-P', `--transform=s,^evil,${outside},`, 'línux tree', 'evil');
		await t.throwsAsync(generate({source}), {message: `${source} has a path outside its root: ${outside}.`});
	});
}

test('an archive is not patched in place', async t => {
	await t.throwsAsync(apply({source: await (await setUp(t)).pack('a.tar', 'línux tree')}), {
		message: /is an archive/,
	});
});

for (const [what, files, message] of [
	[
		'another version',
		{...tree, Makefile: 'VERSION = 5\nPATCHLEVEL = 15\nSUBLEVEL = 2\n'},
		/^Makefile: .* is Linux 5\.15\.2\. AUFAIR supports 2\.6\.34, 6\.12 and 7\.3/,
	],
	['no kernel', {'notes.txt': ''}, /^Makefile: missing/],
	['a tree that lacks a file', {Makefile: tree.Makefile}, /vmlinux\.lds\.h: missing from/],
	[
		'CRLF',
		Object.fromEntries(Object.entries(tree).map(([name, text]) => [name, text.replaceAll('\n', '\r\n')])),
		/has CRLF line ends.*autocrlf/,
	],
]) {
	test(`${what} gets its cause`, async t => {
		await t.throwsAsync(generate({source: writeFiles(scratch(t), files)}), {name: 'PatchError', message});
	});
}

test('what is no tree and no archive gets its cause', async t => {
	const root = writeFiles(scratch(t), {text: 'hello\n'.repeat(500), empty: ''});
	await t.throwsAsync(generate({source: path.join(root, 'text')}), {message: /no tar archive/});
	await t.throwsAsync(generate({source: path.join(root, 'empty')}), {message: /no tar archive|truncated/});
	await t.throwsAsync(generate({source: path.join(root, 'absent')}), {message: /no such file or folder/});
});
