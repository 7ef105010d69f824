import {execaSync} from 'execa';
import {testIf} from './skip.js';

const unshareArgs = (folder, options) => [
	'--user',
	'--map-root-user',
	'--mount',
	'sh',
	'-c',
	`mount -t tmpfs -o ${options} none "$0" && exec "$@"`,
	folder,
];

/** The arguments for execa that run a shell script with a small private file system mounted at `folder`. */
export const onSmallDisk = (folder, size, script) => [
	'unshare',
	[...unshareArgs(folder, `size=${size}`), 'sh', '-c', script],
];

/** The start of a command line that runs the rest with a private file system mounted at `folder`. */
export const withMount = (folder, options) => ['unshare', ...unshareArgs(folder, options)];

export const testIfDiskCanFill = (declare, title, body) =>
	testIf(
		!execaSync('unshare', [...unshareArgs('/tmp', 'size=1m'), 'true'], {reject: false}).failed,
		'this machine allows no private mounts',
		declare,
	)(title, body);
