import fs from 'node:fs';
import path from 'node:path';
import {Transform, type Writable} from 'node:stream';
import {pipeline} from 'node:stream/promises';
import {extract} from 'tar';
import {InputError, messageOf} from '../errors.js';
import type {Guest} from '../guest/commands/guest.js';
import {moveIntoPlace, type Baseline, type Conflict} from './move-into-place.js';
import {maxFiles, limitText, maxBytes} from './limits.js';

/** The time limit of one transfer. The largest one that is allowed takes a few minutes. */
const maxTransferSeconds = 1800;

/**
 * Returns where a guest's path is stored, relative to the working folder. One outside that keeps only its base name.
 */
export const destinationOf = (name: string): string => {
	const relative = path.relative('.', name) || '.';
	return relative.split(path.sep)[0] === '..' ? path.basename(path.resolve(name)) || '.' : relative;
};

/** `leftOut` names the links and special files. */
export type Fetched = {leftOut: string[]; conflicts: Conflict[]};

/** Copies what the guest has changed in a file or a folder, all or nothing. */
export const fetchPath = async (guest: Guest, name: string, baseline: Baseline): Promise<Fetched> => {
	const source = path.resolve(name);
	const staging = fs.mkdtempSync('.aufair-get-');
	const clear = (): void => fs.rmSync(staging, {recursive: true, force: true});
	process.once('exit', clear);
	try {
		const arrived = path.join(staging, 'arrived');
		const {stdout} = await guest.run(['stat', '-L', '-c', '%a %F', source], {timeout: 60});
		const [, mode = '', kind] = /^(\d+) (directory|regular)/.exec(stdout) ?? [];
		if (kind === undefined) {
			throw new Error('the guest has no such file or folder');
		}

		const leftOut =
			kind === 'directory'
				? await receiveFolder(guest, source, arrived)
				: await receiveFile(guest, source, arrived, mode);
		return {leftOut, conflicts: moveIntoPlace({arrived, source, destination: destinationOf(name)}, baseline)};
	} catch (error) {
		const isOurs = error instanceof Error && error.name === 'Error';
		throw isOurs ? new InputError(`Cannot get ${name}: ${messageOf(error)}.`, {cause: error}) : error;
	} finally {
		process.off('exit', clear);
		clear();
	}
};

// A single file is read with cat, because tar needs its size and a file in /proc reports none.
const receiveFile = async (guest: Guest, source: string, file: string, octalMode: string): Promise<string[]> => {
	const mode = (Number.parseInt(octalMode, 8) & 0o777) | 0o600;
	await receive(guest, ['cat', source], fs.createWriteStream(file, {mode}));
	return [];
};

const receiveFolder = async (guest: Guest, source: string, folder: string): Promise<string[]> => {
	const archive = `${folder}.tar`;
	await receive(guest, ['tar', '-cf', '-', '-C', source, '.'], fs.createWriteStream(archive));

	const leftOut: string[] = [];
	let count = 0;
	fs.mkdirSync(folder);
	extract({
		file: archive,
		cwd: folder,
		sync: true,
		strict: true,
		preserveOwner: false,
		filter(name, entry) {
			const isPlain = 'type' in entry && ['File', 'Directory', 'Link'].includes(entry.type);
			leftOut.push(...(isPlain ? [] : [path.normalize(name)]));
			entry.mode = ((entry.mode ?? 0) & 0o777) | 0o600;
			return isPlain && ++count <= maxFiles;
		},
	});
	if (count > maxFiles) {
		throw new Error(`the limit is ${limitText}`);
	}

	return leftOut;
};

const receive = async (guest: Guest, command: string[], to: Writable): Promise<void> => {
	let size = 0;
	const stdout = new Transform({
		transform(bytes: Buffer, _encoding, done) {
			size += bytes.length;
			done(size > maxBytes ? new Error(`the limit is ${limitText}`) : undefined, bytes);
		},
	});
	const sending = guest.run(command, {stdout, timeout: maxTransferSeconds}).finally(() => stdout.end());
	const [{status, stderr}] = await Promise.all([sending, pipeline(stdout, to)]);
	if (status !== 0) {
		throw new Error(stderr.trim());
	}
};
