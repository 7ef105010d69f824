import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {allLines} from '../../../kernel-patch/lines/index.js';
import {inventedTree} from '../../../kernel-patch/test/helpers/tree.js';
import {aufair} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';

const line = (await allLines()).find(({buildable}) => !buildable);

test('a line that is built by hand is refused at once, with the steps', async t => {
	const cwd = scratch(t);
	writeFiles(path.join(cwd, 'old'), inventedTree(line));
	const build = source =>
		aufair(['build', '--source', source], {cwd, env: {XDG_CACHE_HOME: path.join(cwd, 'cache')}});
	const {exitCode, stderr} = await build('old');
	t.is(exitCode, 2);
	t.regex(
		stderr,
		/^aufair: aufair build does not support Linux 2\.6\.34[^]*aufair patch --source old --apply[^]*--kernel old$/,
	);
	t.deepEqual(fs.readdirSync(cwd), ['old']);

	await execa('tar', ['-cf', 'old.tar', 'old'], {cwd});
	t.regex((await build('old.tar')).stderr, /does not support[^]*1\. Unpack old\.tar/);
});
