import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {openSandbox, runInSandbox, sandboxProblem} from '../../host/sandbox/index.js';
import {fakeTools} from '../helpers/course.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testInSandbox} from '../helpers/sandbox.js';

const limits = {memory: 64 * 2 ** 20, disk: 8 * 2 ** 20};
const run = (t, command) =>
	runInSandbox('trusted', command, {
		readable: [],
		writable: scratch(t),
		signal: new AbortController().signal,
		limits,
	});

test('a command that takes too much memory is ended', async t => {
	const hog = [process.execPath, '-e', 'const kept = Buffer.alloc(2e8, 1); setInterval(() => kept, 1000)'];
	await t.throwsAsync(run(t, hog), {name: 'NoAnswer', message: /has used over 64 MiB of memory/});
});

test('a command that writes too much is ended', async t => {
	const writer = ['sh', '-c', 'while :; do head -c 4000000 /dev/zero >> $TMPDIR/big; sleep 0.1; done'];
	await t.throwsAsync(run(t, writer), {name: 'NoAnswer', message: /has written over 8 MiB/});
});

test.serial('where AppArmor forbids the sandbox, the advice is to allow it', async t => {
	const folder = writeFiles(scratch(t), {on: '1\n', off: '0\n'});
	const {PATH} = process.env;
	t.teardown(() => (process.env.PATH = PATH));
	process.env.PATH = `${fakeTools(t, {bwrap: 'echo setting up uid map: Permission denied >&2; exit 1'})}:${PATH}`;
	t.regex(
		await sandboxProblem(path.join(folder, 'on')),
		/sudo sysctl kernel\.apparmor_restrict_unprivileged_userns=0$/,
	);
	t.regex(await sandboxProblem(path.join(folder, 'off')), /--privileged/);
});

testInSandbox('a path leads to the same file inside, through links and "..", and shows nothing beside it', async t => {
	const root = writeFiles(scratch(t), {'real/deep/file': 'seen\n', 'real/deep/other': '', 'aside/other': ''});
	fs.symlinkSync('real/deep', path.join(root, 'first'));
	fs.symlinkSync(path.join(root, 'aside/../first/file'), path.join(root, 'second'));
	fs.symlinkSync('aside/../second', path.join(root, 'third'));
	const script = `cat third; find . -type f; echo "$SECRET"`;
	process.env.SECRET = 'leaked';
	const options = {readable: [path.join(root, 'third')], writable: scratch(t), cwd: root};
	const {all} = await runInSandbox(await openSandbox(), ['sh', '-c', script], options);
	t.is(all, 'seen\n./real/deep/file\n\n');
});
