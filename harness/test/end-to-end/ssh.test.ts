import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {split} from 'shlex';
import {aufair, image} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';
import {withQemuScript} from '../helpers/qemu-script.js';

/** Runs aufair, and also returns the transports that its QEMUs used. A seeded guest has a mailbox and no network. */
const observe = async (t, args) => {
	const folder = scratch(t);
	const log = path.join(folder, 'log');
	const env = withQemuScript(folder, `echo "$*" >> ${log}`);
	const result = await aufair(args, {env, cwd: folder});
	const machines = fs.readFileSync(log, 'utf8').trim().split('\n');
	return {...result, transports: [...new Set(machines.map(line => (line.includes('hostfwd') ? 'ssh' : 'mailbox')))]};
};

const failing = ['test', '--kernel', image, '--slice', '90', '--match', '^T3: each of 2', '--ssh'];

test.serial('--ssh uses no seeded guest, and a failure names a seeded command that shows it too', async t => {
	const overSsh = await observe(t, failing);
	t.like(overSsh, {exitCode: 1, transports: ['ssh']});
	const [, command] = /Likeliest to show it again: aufair (.* --seed \d+ .*) --repeat 10$/m.exec(overSsh.stdout);
	const seeded = await observe(t, split(command));
	t.like(seeded, {exitCode: 1, transports: ['mailbox']});
	t.regex(seeded.stdout, /it should last 90/);
});

test.serial('--seed overrides --ssh', async t => {
	const {transports, stdout} = await observe(t, [...failing, '--seed', '5']);
	t.deepEqual(transports, ['mailbox']);
	t.regex(stdout, /To repeat it: aufair test .* --seed 5 /);
});
