import {execaSync} from 'execa';
import {testIf} from './skip.js';

const mounting = (folder, size) => [
	'--user',
	'--map-root-user',
	'--mount',
	'sh',
	'-c',
	`mount -t tmpfs -o size=${size} none "$0" && exec "$@"`,
	folder,
];

/** Runs a shell script that sees a small file system of its own at `folder`. */
export const onSmallDisk = (folder, size, script) => ['unshare', [...mounting(folder, size), 'sh', '-c', script]];

export const testIfDiskCanFill = (declare, title, body) =>
	testIf(
		!execaSync('unshare', [...mounting('/tmp', '1m'), 'true'], {reject: false}).failed,
		'this machine allows no private mounts',
		declare,
	)(title, body);
