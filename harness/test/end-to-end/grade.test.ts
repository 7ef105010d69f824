import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair, image} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';

test('a right kernel gets 100, beside a damaged one that gets its cause', async t => {
	const bytes = fs.readFileSync(image);
	const cwd = writeFiles(scratch(t), {'in/Zoë': bytes, 'in/cut': bytes.subarray(0, 99_999)});
	const {exitCode, stdout} = await aufair(['grade', 'in'], {cwd});
	t.regex(stdout, /^100\.0 {2}Zoë$/m);
	t.regex(stdout, /^ {2}0\.0 {2}cut: .*truncated/m);
	t.is(exitCode, 0);

	const grades = path.join(cwd, 'build/grades');
	const links = [...fs.readFileSync(path.join(grades, 'index.html'), 'utf8').matchAll(/href="(.*?)"/g)];
	t.deepEqual(
		links.map(([, link]) => [path.basename(link), fs.existsSync(path.join(grades, link))]),
		['grades.csv', 'index.html', 'index.html', 'report.html'].map(name => [name, true]),
	);
});
