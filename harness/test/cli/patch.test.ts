import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {aufair} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

test('patch prints, saves, checks, applies and reverts', async t => {
	const tree = inventedTree(await lineOf('2.6.34'));
	const cwd = scratch(t);
	const source = writeFiles(path.join(cwd, 'linux'), tree);
	const patch = (...args) =>
		aufair(['patch', '--source', 'linux', ...args], {cwd, encoding: 'latin1', stripFinalNewline: false});
	await patch('-o', 'a.diff');
	t.is((await patch()).stdout, fs.readFileSync(path.join(cwd, 'a.diff'), 'latin1'));
	const statuses = [];
	for (const flag of ['--check', '--revert', '--apply', '--check', '--apply', '--revert']) {
		statuses.push((await patch(flag)).exitCode);
	}

	t.deepEqual(statuses, [0, 2, 0, 2, 2, 0]);
	t.deepEqual(snapshot(source), tree);
});
