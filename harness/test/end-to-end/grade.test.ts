import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair, image} from '../helpers/cli.js';
import {fakeTools} from '../helpers/course.js';
import {scratch, writeFiles} from '../helpers/files.js';

test('a right kernel gets 100, a damaged one gets no score, and a failing QEMU gives none', async t => {
	const bytes = fs.readFileSync(image);
	const cwd = writeFiles(scratch(t), {'in/Zoë': bytes, 'in/cut': bytes.subarray(0, 99_999)});
	for (const script of ['exit 1', 'exit 0', 'kill -9 $$']) {
		const PATH = `${fakeTools(t, {'qemu-system-x86_64': script})}:${process.env.PATH}`;
		const broken = await aufair(['grade', 'in'], {cwd, env: {PATH}});
		t.regex(broken.stdout, /^0 graded, 2 not graded/m, script);
		t.is(broken.exitCode, 3, script);
	}

	const {exitCode, stdout} = await aufair(['grade', 'in'], {cwd});
	t.regex(stdout, /^100\.0 {2}Zoë$/m);
	t.regex(stdout, /^ +- {2}cut: Not graded: .*truncated/m);
	t.is(exitCode, 2);

	const grades = path.join(cwd, 'build/grades');
	const links = [...fs.readFileSync(path.join(grades, 'index.html'), 'utf8').matchAll(/href="(.*?)"/g)];
	t.deepEqual(
		links.map(([, link]) => [path.basename(link), fs.existsSync(path.join(grades, link))]),
		['grades.csv', 'index.html', 'index.html', 'report.html'].map(name => [name, true]),
	);
});
