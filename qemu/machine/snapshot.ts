import fs from 'node:fs';
import {freeBytesIn} from '../disk-space.js';
import {SnapshotError} from '../errors.js';
import {unlinkedFile, type Files} from './spawn.js';

/** The two files of a machine that was saved while its guest waited at the mailbox. */
export type Snapshot = {memory: string; devices: string};

/** The files that a machine starts from. With both `initramfs` and `snapshot`, it boots and can be saved there. */
export type StartFiles = {
	initramfs?: Buffer;
	snapshot?: Snapshot;
	/** A folder for temporary files. */
	scratch: string;
};

export const openFiles = ({initramfs, snapshot, scratch}: StartFiles): Files => {
	const flags = initramfs === undefined ? 'r' : 'w+';
	return {
		...(snapshot && {
			memory: fs.openSync(snapshot.memory, flags, 0o600),
			devices: fs.openSync(snapshot.devices, flags, 0o600),
		}),
		...(initramfs && {initramfs: unlinkedFile(scratch, initramfs)}),
	};
};

/** A boot fills about this many bytes of memory. */
const bootMemoryBytes = 100e6;

/** If the disk fills up under a mapped file, QEMU dies of a signal that explains nothing. */
export const hasRoomForSnapshot = (folder: string): boolean => freeBytesIn(folder) > bootMemoryBytes;

/** Creates the files of a snapshot that lasts until it is dropped or this process ends. */
export const temporarySnapshot = (folder: string): Snapshot & {drop: () => void} => {
	const descriptors = [unlinkedFile(folder, Buffer.alloc(0)), unlinkedFile(folder, Buffer.alloc(0))];
	const [memory = '', devices = ''] = descriptors.map(descriptor => `/proc/self/fd/${descriptor}`);
	const drop = (): void => descriptors.splice(0).forEach(descriptor => fs.closeSync(descriptor));
	if (!hasRoomForSnapshot(folder)) {
		drop();
		throw new SnapshotError(`There is no space left in ${folder} for the guest's memory.`);
	}

	return {memory, devices, drop};
};
