import {execaSync} from 'execa';
import {testIf} from './skip.js';

const unshareArgs = (folder, size) => [
	'--user',
	'--map-root-user',
	'--mount',
	'sh',
	'-c',
	`mount -t tmpfs -o size=${size} none "$0" && exec "$@"`,
	folder,
];

/** The arguments for execa that run a shell script with a small private file system mounted at `folder`. */
export const onSmallDisk = (folder, size, script) => ['unshare', [...unshareArgs(folder, size), 'sh', '-c', script]];

export const testIfDiskCanFill = (declare, title, body) =>
	testIf(
		!execaSync('unshare', [...unshareArgs('/tmp', '1m'), 'true'], {reject: false}).failed,
		'this machine allows no private mounts',
		declare,
	)(title, body);
