import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {packagePath} from '../../../host/paths.js';
import {scratch, writeFiles} from '../../helpers/files.js';

/** Runs the script in Gradescope's layout, with a fake aufair that records its arguments and runs `body`. */
const runAutograder = async (t, body) => {
	const root = writeFiles(path.join(fs.realpathSync(scratch(t)), 'auto grader'), {
		'submission/aufair.c': 'int x;',
		'source/linux-6.12.tar.xz': '',
		'source/rubric.json': '{}',
		'results/results.json': '{"score": 100}',
		'aufair/out/grades/starter-1/gradescope.json': '{"score": 0}',
		'bin/aufair': `#!/bin/sh\nprintf '%s\\n' "$PWD" "$@" > ../arguments\n${body}\n`,
	});
	fs.chmodSync(path.join(root, 'bin/aufair'), 0o755);
	const env = {AUTOGRADER_ROOT: root, PATH: `${root}/bin:${process.env.PATH}`};
	const result = await execa(packagePath('docs/gradescope/run_autograder'), {cwd: root, env, reject: false});
	const read = name => fs.readFileSync(path.join(root, name), 'utf8');
	return {...result, root, read};
};

const writeResults = 'mkdir -p "$7/grades/s" && echo 88 > "$7/grades/s/gradescope.json"';

test('the autograder passes on the results of a wrong upload', async t => {
	const {exitCode, read} = await runAutograder(t, `${writeResults}; exit 2`);
	t.deepEqual([exitCode, read('results/results.json')], [0, '88\n']);
});

test("the autograder grades the submission with the zip's kernel and rubric", async t => {
	const {exitCode, root, read} = await runAutograder(t, writeResults);
	t.is(exitCode, 0);
	t.is(read('results/results.json'), '88\n');
	t.is(read('aufair/class/submission/aufair.c'), 'int x;');
	t.is(
		read('arguments').replaceAll(`${root}/`, '').replaceAll('\n', ' '),
		'source grade aufair/class --trust --layout plain --out aufair/out ' +
			'--source source/linux-6.12.tar.xz --rubric source/rubric.json ',
	);
});

test('the autograder fails, and leaves no results, if aufair wrote none', async t => {
	for (const body of ['exit 2', 'exit 0']) {
		const {exitCode, stderr, root} = await runAutograder(t, body);
		t.is(exitCode, 1);
		t.regex(stderr, /^Not graded/);
		t.deepEqual(fs.readdirSync(path.join(root, 'results')), []);
	}
});
