import fs from 'node:fs';
import {open, stat} from 'node:fs/promises';
import path from 'node:path';
import {constants, gunzipSync} from 'node:zlib';
import type {Architecture, Banner} from './architectures/architecture.js';
import {architectureNames, architectures, defaultArchitecture} from './architectures/index.js';
import {elfMachineOf, isElf} from './elf.js';
import {ImageError} from './errors.js';
import {isPackedForEfi, otherArchitectureOf} from './other-images.js';

/** The name of an architecture's image, such as `bzImage`. */
export const imageName = ({image}: Architecture): string => path.basename(image);

/** Where a build leaves its image, from its top or from beside a vmlinux. */
const places = [...architectures.map(each => imageName(each)), ...architectures.map(({image}) => image)];

const largestImage = 256 * 2 ** 20;
/** Every magic number lies before this. */
const headerSize = 0x1_1000;

/** The absolute path of the image that a user means by an image, a built tree, or its vmlinux. */
export const findImage = async (given: string): Promise<string> => {
	const isFolder = fs.statSync(given, {throwIfNoEntry: false})?.isDirectory();
	const isVmlinux =
		!isFolder && path.basename(given).startsWith('vmlinux') && isElf((await read(given, headerSize)).bytes);
	if (!isFolder && !isVmlinux) {
		return path.resolve(given);
	}

	const folder = isFolder ? given : path.dirname(given).replace(/arch\/\w+\/boot\/compressed$/, '');
	const vmlinux = isFolder ? path.join(folder, 'vmlinux') : given;
	const start = fs.existsSync(vmlinux) ? (await read(vmlinux, headerSize)).bytes : Buffer.alloc(0);
	refuseOthers(given, start);
	// A tree that was built for two architectures has the vmlinux of the later build.
	const likely = architectureOfElf(start) ?? defaultArchitecture;
	const files = [imageName(likely), likely.image, ...places].map(place => path.resolve(folder, place));
	const image = files.find(file => fs.existsSync(file));
	if (image === undefined) {
		const advice = `Build it with: make ${imageName(likely)}`;
		throw new ImageError(`${given} has no ${likely.image}, which is what boots. ${advice}`);
	}

	return image;
};

type Inspection = Banner & {architecture: Architecture};

const inspected = new Map<string, Inspection>();

/** Checks that a file is a kernel that boots here, and tells which. The file is read again only if it has changed. */
export const inspectImage = async (file: string): Promise<Inspection> => {
	const stats = await stat(file).catch(() => undefined);
	const key = [file, stats?.ino, stats?.size, stats?.ctimeMs].join(' ');
	const inspection = inspected.get(key) ?? (await inspect(file));
	inspected.set(key, inspection);
	return inspection;
};

const inspect = async (file: string): Promise<Inspection> => {
	const {bytes: stored, size} = await read(file, largestImage);
	if (size > largestImage && startsAsImage(stored)) {
		throw new ImageError(`${file} has ${size} bytes, and a kernel image may have ${largestImage / 2 ** 20} MiB.`);
	}

	const bytes = unzipped(stored);
	for (const architecture of architectures) {
		const image = architecture.mayBeZipped ? bytes : stored;
		const banner = hasMagic(image, architecture) ? architecture.readImage(image, file) : undefined;
		if (banner !== undefined) {
			return {...banner, architecture};
		}
	}

	refuseOthers(file, bytes);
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

const architectureOfElf = (bytes: Buffer): Architecture | undefined =>
	architectures.find(({elfMachines}) => elfMachines[0] === elfMachineOf(bytes));

const refuseOthers = (file: string, bytes: Buffer): void => {
	const other = otherArchitectureOf(bytes);
	if (other !== undefined) {
		throw new ImageError(`${file} is for ${other}. aufair boots kernels for ${architectureNames}.`);
	}
};

const unzipped = (bytes: Buffer): Buffer => {
	try {
		return gunzipSync(bytes, {maxOutputLength: largestImage, finishFlush: constants.Z_SYNC_FLUSH});
	} catch {
		return bytes;
	}
};

const read = async (file: string, most: number): Promise<{bytes: Buffer; size: number}> => {
	try {
		const handle = await open(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
		try {
			const {size} = await handle.stat();
			// Of a file that is too large, the start says enough.
			const {buffer, bytesRead} = await handle.read(Buffer.allocUnsafe(size > most ? headerSize : size));
			return {bytes: buffer.subarray(0, bytesRead), size};
		} finally {
			await handle.close();
		}
	} catch (error) {
		const {code, message} = error as NodeJS.ErrnoException;
		throw new ImageError(`Cannot read the kernel ${file}: ${code === 'ENOENT' ? 'no such file' : message}.`);
	}
};
