import test from 'ava';
import {aufair} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';

test('doctor names what is missing, and the command that installs it', async t => {
	const {exitCode, stdout} = await aufair(['doctor'], {env: {PATH: scratch(t)}});
	t.is(exitCode, 3);
	t.regex(stdout, /missing {2}qemu-system-x86_64[^]*apt-get install .*qemu-system-x86 /);
});
