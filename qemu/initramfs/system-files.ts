import {createHash, randomBytes} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import type {Entries} from './cpio.js';
import {BootError} from '../errors.js';
import type {Keys} from './ssh-keys.js';

/** The host paths of the guest's system programs. `init` is qemu/init, compiled statically. */
export type SystemPrograms = {init: string; busybox: string; dropbear: string; chrt: string};

/** This guest program runs a command, and exits with its status as a shell would report it. */
export const supervisor = '/sbin/supervise';

/** Returns the part of the guest's file system that is the same on every boot, except for the libraries. */
export const systemEntries = async ({init, busybox, dropbear, chrt}: SystemPrograms): Promise<Entries> => {
	const multiCall = await readFile(busybox);
	const folders = ['/proc', '/sys', '/dev/pts', '/dev/mqueue', '/cgroup', '/run', '/var/run'];
	const publicFolders = ['/tmp', '/var/tmp', '/dev/shm'];
	return {
		...Object.fromEntries(appletsOf(multiCall).map(name => [`/bin/${name}`, {link: 'busybox'}])),
		...Object.fromEntries(Object.entries(devices).map(([name, device]) => [`/dev/${name}`, {device}])),
		...Object.fromEntries(Object.entries(links).map(([name, link]) => [name, {link}])),
		...Object.fromEntries(folders.map(name => [name, {folderMode: 0o755}])),
		...Object.fromEntries(publicFolders.map(name => [name, {folderMode: 0o1777}])),
		'/init': {contents: await readFile(init)},
		'/bin/busybox': {contents: multiCall},
		'/bin/chrt': {contents: await readFile(chrt)},
		'/sbin/dropbear': {contents: await readFile(dropbear)},
		'/etc/passwd': {contents: 'root::0:0:root:/root:/bin/sh\nnobody:*:65534:65534::/:/bin/false\n', mode: 0o644},
		'/etc/group': {contents: 'root::0:\nnogroup::65534:\n', mode: 0o644},
		'/etc/hosts': {contents: '127.0.0.1 localhost guest\n', mode: 0o644},
	};
};

// The host may be unable to run this busybox, so the applets are read from its sorted table of names. An empty name
// ends that table.
const appletsOf = (busybox: Buffer): string[] => {
	const start = busybox.indexOf('[\0[[\0');
	if (start === -1) {
		throw new BootError(
			"This busybox has no table of commands that aufair can read. Install Debian's busybox-static.",
		);
	}

	return busybox.toString('latin1', start, busybox.indexOf('\0\0', start)).split('\0');
};

const links = {
	'/dev/fd': '/proc/self/fd',
	'/dev/stdin': '/proc/self/fd/0',
	'/dev/stdout': '/proc/self/fd/1',
	'/dev/stderr': '/proc/self/fd/2',
	'/etc/mtab': '/proc/self/mounts',
	'/usr/bin/env': '/bin/busybox',
	[supervisor]: '/init',
	'/sbin/renew': '/init',
};

/** Returns the files that are new on every boot. A guest with a host key serves ssh; one without serves the mailbox. */
export const secretEntries = (keys: Keys): Entries => ({
	'/etc/host-key': {contents: keys.hostPrivate, mode: 0o600},
	...seedEntries(),
	'/root/.ssh/authorized_keys': {contents: keys.clientPublic, mode: 0o600},
});

/** Returns the file from which init seeds the kernel's random generator. */
export const seedEntries = (seed?: number): Entries => ({
	'/etc/random-seed': {
		contents: seed === undefined ? randomBytes(64) : createHash('sha512').update(`${seed}`).digest(),
		mode: 0o600,
	},
});

// The device nodes are in the initramfs, so that the kernel needs no devtmpfs.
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
