import fs from 'node:fs';
import path from 'node:path';
import {exampleTest} from '../../../kernel-patch/templates/example-test.js';
import {aufairLine, image} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';
import {inTerminal} from '../helpers/terminal.js';

for (const columns of [30, 80, 100]) {
	testWith('tmux', `test leaves every result on a terminal of ${columns} columns`, async t => {
		const cwd = scratch(t);
		const command = aufairLine('test', '--kernel', image, '--rules', '--match', '^T3', '--match', '^T4');
		const lines = (await inTerminal(t, command, {columns, cwd}).shows(/^status/m)).split('\n');
		const {tests} = JSON.parse(fs.readFileSync(path.join(cwd, 'build/results/results.json'), 'utf8'));
		t.deepEqual(lines.slice(0, tests.length).sort(), tests.map(({title}) => `✔ ${title}`).sort());
		t.deepEqual(lines.slice(-2), [`${tests.length} passed, 0 failed`, 'status 0']);
	});
}

testWith('tmux', "run leaves only the program's output on a narrow terminal", async t => {
	const command = aufairLine('run', '--kernel', image, '--', 'echo', 'hello');
	t.is(await inTerminal(t, command, {columns: 14}).shows(/^status/m), 'hello\nstatus 0');
});

testWith('tmux', 'check-tests leaves its plan and its table on a narrow terminal', async t => {
	const cwd = writeFiles(scratch(t), {'tests/example.c': exampleTest});
	const text = await inTerminal(t, aufairLine('check-tests', 'tests'), {columns: 40, cwd}).shows(/^status/m);
	t.regex(text, /^Found 1 test\..*\n +example +built by gcc.*\nThe kernels .*\n\n +Fault /);
	t.regex(text, /\n +Fault +Caught by\n(T\d .*\n){12}[^]*\nstatus 0$/);
});
