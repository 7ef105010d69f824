import {randomBytes} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import {execa} from 'execa';
import type {Entries} from './cpio.js';
import {BootError} from './errors.js';
import type {Keys} from './keys.js';
import {librariesOf} from './libraries.js';

/** Host paths. `init` is qemu/init, compiled statically. */
export type SystemPrograms = {init: string; busybox: string; dropbear: string};

/** The part of the guest's file system that is the same on every boot. */
export const systemEntries = async ({init, busybox, dropbear}: SystemPrograms): Promise<Entries> => {
	const [applets, forBusybox, forDropbear] = await Promise.all([
		execa(busybox, ['--list']),
		librariesOf(busybox),
		librariesOf(dropbear),
	]);
	if (Object.keys(forBusybox.entries).length > 0) {
		throw new BootError(
			`${busybox} is linked dynamically, and the guest needs a static one. On Debian, install busybox-static.`,
		);
	}

	return {
		...Object.fromEntries(applets.stdout.split('\n').map(name => [`/bin/${name}`, {link: 'busybox'}])),
		...Object.fromEntries(Object.entries(devices).map(([name, device]) => [`/dev/${name}`, {device}])),
		...Object.fromEntries(
			['/proc', '/sys', '/dev/pts', '/cgroup', '/var/run'].map(name => [name, {folderMode: 0o755}]),
		),
		...forDropbear.entries,
		'/tmp': {folderMode: 0o1777},
		'/dev/shm': {folderMode: 0o1777},
		'/dev/fd': {link: '/proc/self/fd'},
		'/init': {contents: await readFile(init)},
		'/bin/busybox': {contents: await readFile(busybox)},
		'/sbin/dropbear': {contents: await readFile(dropbear)},
		'/etc/passwd': {contents: 'root::0:0:root:/root:/bin/sh\nnobody:*:65534:65534::/:/bin/false\n', mode: 0o644},
		'/etc/group': {contents: 'root::0:\nnogroup::65534:\n', mode: 0o644},
	};
};

/** The part that is new on every boot. */
export const secretEntries = (keys: Keys): Entries => ({
	'/etc/host-key': {contents: keys.hostPrivate, mode: 0o600},
	'/etc/random-seed': {contents: randomBytes(64), mode: 0o600},
	'/root/.ssh/authorized_keys': {contents: keys.clientPublic, mode: 0o600},
});

// Listed here, so that the kernel needs no devtmpfs.
const devices: Record<string, [number, number]> = {
	null: [1, 3],
	zero: [1, 5],
	full: [1, 7],
	random: [1, 8],
	urandom: [1, 9],
	kmsg: [1, 11],
	tty: [5, 0],
	console: [5, 1],
	ptmx: [5, 2],
};
