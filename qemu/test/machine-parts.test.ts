import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import ssh2 from 'ssh2';
import {scratch, snapshot, writeFiles} from '../../harness/test/helpers/files.js';
import {qemuCommand} from '../command.js';
import {cpio} from '../cpio.js';
import {inspectImage} from '../image.js';
import {createKeys} from '../keys.js';
import {adaptToKernel} from '../old-fstat.js';

test('the guest reaches no network, and every port is on loopback', t => {
	const command = qemuCommand({kernel: 'k', release: '6.12.1', cpus: 4, memory: 256, clock: 'counted', append: '', gdb: true});
	const networks = command.filter(word => word.startsWith('user,'));
	t.is(networks.length, 2);
	t.true(networks.every(word => word.includes(',restrict=on,') && word.includes('hostfwd=tcp:127.0.0.1:0-')));
	t.true(command.find(word => word.includes('id=gdb')).includes('host=127.0.0.1'));
});

test('busybox unpacks our archive', async t => {
	const cwd = scratch(t);
	const input = cpio({'/a/b/é': {contents: 'odd'}, '/a/empty': {contents: ''}, '/a/link': {link: 'b/é'}});
	await execa('busybox', ['cpio', '-i'], {cwd, input});
	t.deepEqual(snapshot(cwd), {'a/b/é': 'odd', 'a/empty': '', 'a/link': 'odd'});
});

test('ssh2 reads every key, also one that starts with a zero byte', t => {
	const lines = Array.from({length: 2000}, () => createKeys()).map(keys => [ssh2.utils.parseKey(keys.clientPrivate).getPublicSSH(), keys.clientPublic]);
	t.true(lines.every(([key, line]) => line === `ssh-ed25519 ${key.toString('base64')}\n`));
});

test('an image tells its release, and a bad one its fault', async t => {
	const bytes = Buffer.alloc(4096);
	bytes.write('HdrS', 0x202);
	bytes.writeUInt16LE(0x100, 0x20E);
	bytes.write('2.6.34 (a@b) #1', 0x300);
	bytes.writeUInt32LE((4096 - 512) / 16, 0x1F4);
	const root = writeFiles(scratch(t), {good: bytes, cut: bytes.subarray(0, 2048), elf: '\u007FELF', empty: ''});
	t.deepEqual(await inspectImage(path.join(root, 'good')), {release: '2.6.34'});
	for (const [name, message] of Object.entries({cut: /truncated/, elf: /not vmlinux/, empty: /not a Linux kernel/, absent: /no such file/})) {
		await t.throwsAsync(inspectImage(path.join(root, name)), {name: 'ImageError', message});
	}
});

test('fstat() is rewritten only for an old kernel, and only in a copy', t => {
	const hex = '904889f285ff7819b900100000488d3501020304e905060708';
	const entries = {'/lib': {contents: Buffer.from(hex, 'hex')}, '/text': {contents: 'text'}};
	t.is(adaptToKernel(entries, '6.12.1'), entries);
	// Both jumps must land on the same byte: 0x19 after the first, 0x0e after the second.
	t.is(adaptToKernel(entries, '2.6.34')['/lib'].contents.toString('hex'), '904889f285ff7819b8050000000f0585c0780ec3e905060708');
	t.is(entries['/lib'].contents.toString('hex'), hex);
});
