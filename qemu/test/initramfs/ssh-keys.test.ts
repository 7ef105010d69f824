import test from 'ava';
import ssh2 from 'ssh2';
import {createKeys} from '../../initramfs/ssh-keys.js';

test('ssh2 reads every key, also one that starts with a zero byte', t => {
	const lines = Array.from({length: 2000}, () => createKeys()).map(keys => [
		ssh2.utils.parseKey(keys.clientPrivate).getPublicSSH(),
		keys.clientPublic,
	]);
	t.true(lines.every(([key, line]) => line === `ssh-ed25519 ${key.toString('base64')}\n`));
});
