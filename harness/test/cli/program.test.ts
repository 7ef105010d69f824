import test from 'ava';
import {aufair} from '../helpers/cli.js';

test('every command has help with an example', async t => {
	for (const command of [
		'patch',
		'build',
		'check',
		'check-tests',
		'test',
		'grade',
		'course',
		'start',
		'pack',
		'run',
		'shell',
		'demo',
		'replay',
		'doctor',
	]) {
		const {exitCode, stdout} = await aufair([command, '--help']);
		t.is(exitCode, 0);
		t.true(stdout.includes(`Examples:\n  aufair ${command}`));
	}
});

for (const [args, message] of [
	[['bake'], /unknown command 'bake'/],
	[['patch'], /--source/],
	[['patch', '--source', '.', '--apply', '--revert'], /cannot be used with/],
	[['patch', '--source', '.', '--slice', 'long'], /--slice.*'long'.*whole number/],
	[['build', 'linux.tar.xz'], /goes after --source/],
	[['build', '--config', 'absent.config'], /Cannot read the configuration fragment/],
	[['test', '--match', 'no such title'], /No test matches/],
	[['test', '--match', '('], /regular expression/],
	[['test', '--kernel', 'package.json'], /not a Linux kernel image/],
	[['grade', 'absent'], /Cannot read the submissions/],
	[['grade', '.', '--shard', '3/2'], /--shard.*I from 1 to N/],
	[['demo', '--weights', '1'], /--weights.*2 to 1024/],
	[['demo', '--tasks', '0'], /--tasks.*1 to 1000/],
	[['run'], /Nothing to run/],
	[['run', '--cpus', '0', '--', 'true'], /--cpus.*1 to 16/],
	[['run', '--memory', '1M', '--', 'true'], /--memory.*64M/],
	[['run', './absent.c'], /no file or program on this machine\.$/],
	[['run', 'absent-command'], /no file or program.*aufair run -- absent-command$/],
	[['run', '--cpus', '2', 'absent-command', '--', '-x'], /aufair run --cpus 2 -- absent-command -x$/],
	[['run', 'a.c', '-lm'], /unknown option '-lm'[^]*--cflags/],
	[['run', '--cflags', '-lm', '--', 'true'], /--cflags is for C files/],
	[['run', '--with', 'absent', '--', 'true'], /--with absent: .* no such file, folder or program/],
	[['shell', '--with', '/etc/passwd'], /the guest has its own/],
	[['build', '--config', '/dev/zero'], /larger than 4 MiB/],
	[['run', 'package.json'], /neither a C file/],
]) {
	test(`aufair ${args.join(' ')} exits 2`, async t => {
		const {exitCode, stderr} = await aufair(args);
		t.is(exitCode, 2);
		t.regex(stderr, message);
	});
}
