import test from 'ava';
import {printed} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';
import {marked} from '../helpers/tagged-qemu.js';
import {withQemuScript} from '../helpers/qemu-script.js';

// Both tests only wait for a time-out, so they run concurrently.
test('a QEMU that is stopped in mid-command is named, and ended', async t => {
	const {child, qemus} = marked('run', ['--', 'sh', '-c', 'echo up; sleep 1000']);
	await printed(child, /up/);
	process.kill(qemus()[0], 'SIGSTOP');
	const {exitCode, stderr} = await child;
	t.regex(stderr, /QEMU's monitor did not answer within 30 s/);
	t.is(exitCode, 255);
	t.deepEqual(qemus(), []);
});

test('a QEMU that never answers is named, and ended', async t => {
	const env = withQemuScript(scratch(t), 'sleep 1000');
	const {exitCode, stderr} = await marked('run', ['--seed', '1', '--', 'true'], '', {env}).child;
	t.regex(stderr, /QEMU's monitor did not answer within 30 s/);
	t.is(exitCode, 3);
});
