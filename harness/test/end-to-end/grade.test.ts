import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair, image} from '../helpers/cli.js';
import {fakeTools} from '../helpers/course.js';
import {scratch, writeFiles} from '../helpers/files.js';

const enters = `#include <sched.h>
int main(void) { struct sched_param p = {0}; sched_setscheduler(0, 6, &p); return sched_getscheduler(0) != 6; }
`;

test('a right kernel gets 100, a damaged one gets no score, and a failing QEMU gives none', async t => {
	const bytes = fs.readFileSync(image);
	const cwd = writeFiles(scratch(t), {
		'in/Zoë/bzImage': bytes,
		'in/Zoë/tests/enter.c': enters,
		'in/cut': bytes.subarray(0, 99_999),
	});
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

	// The class is not judged again.
	const tested = await aufair(['grade', 'in', '--tests'], {cwd});
	t.regex(tested.stdout, /^ 72\.4 {2}Zoë$/m);
	t.regex((await aufair(['grade', 'in', '--no-tests'], {cwd})).stdout, /^100\.0 {2}Zoë \(unchanged\)$/m);

	const grades = path.join(cwd, 'build/grades');
	const links = [...fs.readFileSync(path.join(grades, 'index.html'), 'utf8').matchAll(/href="(.*?)"/g)];
	t.deepEqual(
		links.map(([, link]) => [path.basename(link), fs.existsSync(path.join(grades, link))]),
		['grades.csv', 'index.html', 'index.html', 'report.html'].map(name => [name, true]),
	);
});
