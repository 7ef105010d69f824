import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {rightSolutions} from '../../tools/mutants/starter/solutions.js';
import {setUp} from '../helpers/build.js';
import {aufair} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {testIfDiskCanFill as testIfCanMount, withMount} from '../helpers/full-disk.js';

const withSolution = t => writeFiles(scratch(t), {'aufair.c': rightSolutions.get('answer'), file: ''});

/** Both the command and doctor must end with status 3, and with the same diagnosis. */
const assertDiagnosis = async (t, args, options, pattern) => {
	const [command, doctor] = await Promise.all([args, ['doctor']].map(each => aufair(each, options)));
	t.regex(command.stderr, pattern);
	t.notRegex(command.stderr, /^ {4}at /m);
	t.regex(doctor.stdout, pattern);
	t.deepEqual([command.exitCode, doctor.exitCode], [3, 3]);
};

test('a home folder that cannot be used is named, with the variable that helps', async t => {
	const cwd = withSolution(t);
	const env = {HOME: path.join(cwd, 'file'), XDG_CACHE_HOME: ''};
	await assertDiagnosis(t, ['check', 'aufair.c'], {cwd, env}, /lies below HOME, cannot be written.*XDG_CACHE_HOME/);
});

test('ulimit -v is named where the sanitizers cannot run', async t => {
	const via = ['sh', '-c', 'ulimit -v 8000000; exec "$@"', '-'];
	await assertDiagnosis(t, ['check', 'aufair.c'], {cwd: withSolution(t), via}, /ulimit -v 8000000/);
});

test('a cross-compiler that was left in the environment is named', async t => {
	const {cwd, env} = setUp(t, {'kernel/sched/bad.c': 'error: no such compiler\n'});
	const options = {cwd, env: {...env, CROSS_COMPILE: 'left-over-'}};
	await assertDiagnosis(t, ['build', '--source', 'my línux'], options, /has CROSS_COMPILE=left-over-; unset it/);
});

test('other variables that were left there change nothing', async t => {
	const cwd = writeFiles(withSolution(t), {'include/stdio.h': '#error left over\n'});
	const left = {CPATH: path.join(cwd, 'include'), GCC_EXEC_PREFIX: '/absent/', FLAVOUR: 'left-over'};
	const env = {...left, XDG_CACHE_HOME: path.join(cwd, 'cache')};
	t.is((await aufair(['check', 'aufair.c'], {cwd, env})).exitCode, 0);

	const {build, read} = setUp(t);
	await build([], left);
	t.notRegex(read('bzImage'), /left-over/);
});

testIfCanMount(test, 'the cache stands in for a temporary folder that is noexec, unless it is so too', async t => {
	const cwd = withSolution(t);
	const folder = path.join(cwd, 'noexec');
	fs.mkdirSync(folder);
	// In a namespace of this user's own, bubblewrap may be unable to make another.
	const options = {cwd, via: withMount(folder, 'noexec'), env: {TMPDIR: folder, AUFAIR_TRUST: '1'}};
	t.is((await aufair(['check', 'aufair.c'], options)).exitCode, 0);

	options.env.XDG_CACHE_HOME = folder;
	await assertDiagnosis(t, ['check', 'aufair.c'], options, /noexec.*Set TMPDIR/);
});

testIfCanMount(test, 'an output folder in which kbuild cannot work still gets its kernel', async t => {
	const {cwd, env} = setUp(t);
	fs.mkdirSync(path.join(cwd, 'out'));
	const via = withMount('out', 'noexec');
	const {stdout} = await aufair(['build', '--source', 'my línux', '--out', 'out'], {cwd, env, via});
	t.regex(stdout, /^out\/bzImage is ready/);
	t.true(fs.existsSync(path.join(env.XDG_CACHE_HOME, 'aufair/work')));
});
