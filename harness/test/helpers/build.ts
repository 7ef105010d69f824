import fs from 'node:fs';
import path from 'node:path';
import {lineOf} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {aufair} from './cli.js';
import {scratch, writeFiles} from './files.js';

/** A made-up tree of a kernel line, whose Makefile is a mock of kbuild. */
export const buildableTreeOf = async name => {
	const tree = inventedTree(await lineOf(name));
	return {...tree, Makefile: tree.Makefile + fs.readFileSync('harness/test/helpers/kbuild.mk')};
};

export const buildableTree = await buildableTreeOf('6.12');

export const setUp = (t, files = {}, out = 'out') => {
	const cwd = scratch(t);
	const source = writeFiles(path.join(cwd, 'my línux'), {...buildableTree, ...files});
	const env = {XDG_CACHE_HOME: path.join(cwd, 'cache')};
	const read = name => fs.readFileSync(path.join(cwd, out, name), 'latin1');
	return {
		cwd,
		source,
		env,
		read,
		build: (args = [], more = {}) =>
			aufair(['build', '--source', 'my línux', '--out', out, ...args], {cwd, env: {...env, ...more}}),
		compiled: () => [...read('build.log').matchAll(/CC +(\S+)/g)].map(([, name]) => name).sort(),
	};
};
