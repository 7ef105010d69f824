import {InputError} from '../errors.js';
import {architectureFor, type KernelChoice} from '../guest/kernel/choose.js';
import {hostEnvironment} from '../transfer/bring-program.js';
import {addStayLibrary} from '../transfer/c-files.js';
import {GuestFiles, isReserved} from '../transfer/guest-files.js';
import {mebibyte} from '../transfer/limits.js';
import {addHostPath} from '../transfer/programs.js';
import {addTerminfo} from '../transfer/terminfo.js';

export type TransferOptions = {with?: string[]; get?: string[]; stay?: true};

/** The files, variables, working folder and terminal type that `run` and `shell` give to a guest. */
export type GuestEnvironment = {
	guestFiles: GuestFiles;
	env: Record<string, string>;
	cwd: string | undefined;
	term: string;
};

/** If a program or file is copied in either direction, the guest's working folder has the same path as the host's. */
export const prepareEnvironment = async (
	options: TransferOptions & KernelChoice,
	hasProgram: boolean,
): Promise<GuestEnvironment> => {
	const guestFiles = new GuestFiles(await architectureFor(options));
	const term = addTerminfo(guestFiles);
	const preload = options.stay && (await addStayLibrary(guestFiles));
	if (!hasProgram && options.with === undefined && options.get === undefined) {
		return {guestFiles, term, env: {...preload}, cwd: undefined};
	}

	const cwd = isReserved(process.cwd()) ? undefined : process.cwd();
	if (cwd !== undefined && cwd !== '/') {
		guestFiles.put(cwd, {folderMode: cwd === '/root' ? 0o755 : 0o1777});
	}

	for (const name of options.with ?? []) {
		await addHostPath(guestFiles, name);
	}

	return {guestFiles, term, env: {...hostEnvironment(), ...preload}, cwd};
};

/**
 * The guest's memory in MiB: what the user has `given`, or else the default plus `extra` and room for the files. Files
 * need three times their size, because they may fill only half of the memory and also arrive as an archive.
 */
export const memoryFor = ({bytes}: GuestFiles, given: number | undefined, extra: number): number => {
	const size = Math.floor(bytes / mebibyte);
	const minMemory = 32 + 3 * size;
	if (given !== undefined && given < minMemory) {
		throw new InputError(`The guest's files have ${size} MiB, and need a --memory of ${minMemory}M or more.`);
	}

	return given ?? 256 + 3 * size + extra;
};
