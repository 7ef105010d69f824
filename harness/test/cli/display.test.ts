import fs from 'node:fs';
import path from 'node:path';
import {setUp} from '../helpers/build.js';
import {aufairLine} from '../helpers/cli.js';
import {classFile, setUpCourse} from '../helpers/course.js';
import {writeFiles} from '../helpers/files.js';
import {testWith} from '../helpers/skip.js';
import {inTerminal} from '../helpers/terminal.js';

const longName = '界'.repeat(10) + 'x'.repeat(70);

/** Makes the mock of kbuild wait for a file, once it has compiled everything. */
const pauseUntil = file => `bzImage: | pause\npause: $(objects)\n\t@until test -e ${file}; do sleep 0.1; done\n`;

for (const columns of [16, 47, 100]) {
	testWith('tmux', `build leaves only its result on a terminal of ${columns} columns`, async t => {
		const {cwd, env, source} = setUp(t);
		fs.appendFileSync(path.join(source, 'Makefile'), pauseUntil(`${cwd}/go`));
		const terminal = inTerminal(t, aufairLine('build', '--source', source), {columns, cwd, env});
		t.regex(await terminal.shows(/Compiling: \d/), /^. Compiling: .*$/);
		writeFiles(cwd, {go: ''});
		t.is(await terminal.shows(/status/), 'build/bzImage is ready (Linux 6.12.3).\nstatus 0');
	});

	testWith('tmux', `grade leaves each result on a terminal of ${columns} columns`, async t => {
		const {cwd, patchAdding, submit} = await setUpCourse(t);
		const names = ['a', 'b', 'c', 'd'].map(letter => letter + longName);
		const patch = patchAdding({[classFile]: 'error: no tea\n'});
		names.forEach(name => submit({[name]: patch}));
		const terminal = inTerminal(t, aufairLine('grade', 'in', '--source', 'base', '--trust'), {columns, cwd});
		const [settings, layout, , ...lines] = (await terminal.shows(/status/)).split('\n');
		t.regex(`${settings}\n${layout}`, /^Settings: .*count\.\nLayout: plain$/);
		t.deepEqual(
			lines
				.slice(0, 4)
				.map(line => /^ *0\.0 {2}(\S+) \(needs a reader.*no tea/.exec(line)?.[1])
				.sort(),
			names,
		);
		t.deepEqual(lines.slice(4, 6), ['', 'For you to read:']);
		t.deepEqual(lines.slice(10), ['', '4 graded: build/grades/index.html', 'status 0']);
	});
}

testWith('tmux', 'grade says who waits for a build, and Ctrl-C leaves no status line', async t => {
	const {cwd, base, patchAdding, submit} = await setUpCourse(t);
	fs.appendFileSync(path.join(base, 'Makefile'), pauseUntil('never'));
	submit({ann: patchAdding({[classFile]: '\n'}), bob: patchAdding({[classFile]: '\n'})});
	const command = `trap : INT; ${aufairLine('grade', 'in', '--source', 'base', '--trust')}`;
	const terminal = inTerminal(t, command, {columns: 120, cwd});
	await terminal.shows(/waiting for the starter's build, \d+ files \(\w+\); waiting for a build \(\w+\)/);
	terminal.tmux('send-keys', 'C-c');
	t.regex(await terminal.shows(/status/), /^Settings: .*\nLayout: plain\n\nstatus 130$/);
});

testWith('tmux', 'test --watch leaves the failure of each round', async t => {
	const {cwd, env, source, build} = setUp(t, {'kernel/sched/mine.c': 'error: first\n'});
	await build();
	const terminal = inTerminal(t, aufairLine('test', '--watch', '--out', 'out'), {columns: 24, cwd, env});
	await terminal.shows(/Waiting for a change/);
	writeFiles(source, {'kernel/sched/mine.c': 'error: second\n'});
	const text = await terminal.shows(/error: second[^]*Waiting for a change/);
	t.regex(text, /^aufair: The kernel did not build[^]*error: first[^]*Testing again\.\n\naufair: The kernel did not/);
});
