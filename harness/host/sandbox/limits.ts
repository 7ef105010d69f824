import {spawnSync} from 'node:child_process';
import os from 'node:os';
import {mebibyte} from '../../../kernel-patch/source/limits.js';
import {freeBytesIn} from '../../../qemu/disk-space.js';
import type {Limits} from '../../../qemu/processes/subprocess.js';

/** In bytes, for all of a command's processes together. */
export type SandboxLimits = {memory: number; disk: number};

export const defaultLimits: SandboxLimits = {
	memory: Math.min(os.totalmem(), (3072 + 512 * os.availableParallelism()) * mebibyte),
	disk: 4096 * mebibyte,
};

/** With less than this, a disk counts as full: tools then fail in ways that do not name the cause. */
export const reservedBytes = 64 * mebibyte;

/** Returns the watchdog's test of these limits, for a command that writes to `folder`. */
export const overuseOf = (folder: string, {memory, disk}: SandboxLimits): Limits['overuse'] => {
	let polls = 0;
	return processes => {
		if (processes.reduce((total, {residentBytes}) => total + residentBytes, 0) > memory) {
			return `has used over ${Math.round(memory / mebibyte)} MiB of memory`;
		}

		if (freeBytesIn(folder) < reservedBytes) {
			return `has found the disk of ${folder} full`;
		}

		// Measuring a folder of objects takes a while, so it is done less often.
		const isMeasured = Number.isFinite(disk) && ++polls % 4 === 0;
		return isMeasured && bytesIn(folder) > disk ? `has written over ${disk / mebibyte} MiB` : undefined;
	};
};

const bytesIn = (folder: string): number =>
	1024 * Number.parseInt(spawnSync('du', ['-sk', folder], {encoding: 'utf8', timeout: 10_000}).stdout, 10);
