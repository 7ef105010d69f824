import {stat} from 'node:fs/promises';
import path from 'node:path';
import {constants, gunzipSync} from 'node:zlib';
import type {Architecture, Banner} from '../architectures/architecture.js';
import {architectures, defaultArchitecture} from '../architectures/index.js';
import {ImageError} from '../errors.js';
import {isElf} from './elf.js';
import {architectureOfElf, readKernelFile, refuseOtherArchitectures} from './header.js';
import {isPackedForEfi, otherArchitectureOf} from './other-architectures.js';

const maxImageBytes = 256 * 2 ** 20;

type Inspection = Banner & {architecture: Architecture};

const inspected = new Map<string, Inspection>();

/** Checks that a file is a bootable kernel, and tells which one. The file is read again only if it has changed. */
export const inspectImage = async (file: string): Promise<Inspection> => {
	const stats = await stat(file).catch(() => undefined);
	const key = [file, stats?.ino, stats?.size, stats?.ctimeMs].join(' ');
	const inspection = inspected.get(key) ?? (await inspect(file));
	inspected.set(key, inspection);
	return inspection;
};

const inspect = async (file: string): Promise<Inspection> => {
	const {bytes: stored, size} = await readKernelFile(file, maxImageBytes);
	if (size > maxImageBytes && startsAsImage(stored)) {
		throw new ImageError(`${file} has ${size} bytes, and a kernel image may have ${maxImageBytes / 2 ** 20} MiB.`);
	}

	const bytes = unzipped(stored);
	for (const architecture of architectures) {
		const image = architecture.mayBeGzipped ? bytes : stored;
		const banner = hasMagic(image, architecture) ? architecture.readImage(image, file) : undefined;
		if (banner !== undefined) {
			return {...banner, architecture};
		}
	}

	refuseOtherArchitectures(file, bytes);
	if (isPackedForEfi(bytes)) {
		throw new ImageError(`${file} is packed for EFI, and the guest has no firmware. Give the Image beside it.`);
	}

	const {image} = architectureOfElf(bytes) ?? defaultArchitecture;
	const hint = isElf(bytes) ? ` It is an ELF file; give ${image}, not vmlinux.` : '';
	throw new ImageError(
		`${file} is not a Linux kernel image (${path.basename(image)}): it has no boot header.${hint}`,
	);
};

/** Whether the start of a file is that of a kernel, for whatever architecture. */
export const startsAsImage = (start: Buffer): boolean => {
	const bytes = unzipped(start);
	const isOther = !isElf(bytes) && (otherArchitectureOf(bytes) !== undefined || isPackedForEfi(bytes));
	return isOther || architectures.some(architecture => hasMagic(bytes, architecture));
};

const hasMagic = (bytes: Buffer, {magic: {offset, text}}: Architecture): boolean =>
	bytes.toString('latin1', offset, offset + text.length) === text;

const unzipped = (bytes: Buffer): Buffer => {
	try {
		return gunzipSync(bytes, {maxOutputLength: maxImageBytes, finishFlush: constants.Z_SYNC_FLUSH});
	} catch {
		return bytes;
	}
};
