import fs from 'node:fs';
import {open} from 'node:fs/promises';
import path from 'node:path';
import {isElf} from './elf.js';
import {ImageError} from './errors.js';

/** Where a build leaves its image, from its top or from beside a vmlinux. */
const places = ['bzImage', 'arch/x86/boot/bzImage'];

/** The absolute path of the image that a user means by an image, a built tree, or its vmlinux. */
export const findImage = async (given: string): Promise<string> => {
	const isFolder = fs.statSync(given, {throwIfNoEntry: false})?.isDirectory();
	const isVmlinux = !isFolder && path.basename(given).startsWith('vmlinux') && isElf((await readStart(given)).bytes);
	if (!isFolder && !isVmlinux) {
		return path.resolve(given);
	}

	const folder = isFolder ? given : path.dirname(given).replace(/arch\/x86\/boot\/compressed$/, '');
	const image = places.map(place => path.resolve(folder, place)).find(file => fs.existsSync(file));
	if (image === undefined) {
		throw new ImageError(`${given} has no ${places.at(-1)}, which is what boots. Build it with: make bzImage`);
	}

	return image;
};

const readStart = async (file: string): Promise<{bytes: Buffer; size: number}> => {
	try {
		const handle = await open(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
		const [{buffer, bytesRead}, {size}] = await Promise.all([
			handle.read(Buffer.alloc(0x1_1000)),
			handle.stat(),
		]).finally(async () => handle.close());
		return {bytes: buffer.subarray(0, bytesRead), size};
	} catch (error) {
		const {code, message} = error as NodeJS.ErrnoException;
		throw new ImageError(`Cannot read the kernel ${file}: ${code === 'ENOENT' ? 'no such file' : message}.`);
	}
};

const largestImage = 256 * 2 ** 20;

/** Checks a file against the x86 boot protocol, and returns the kernel's release. */
export const inspectImage = async (
	file: string,
): Promise<{release: string; /** Which build it is, as in uname -v. */ version: string}> => {
	const {bytes, size} = await readStart(file);
	if (bytes.toString('latin1', 0x202, 0x206) !== 'HdrS' || size < 0x400) {
		const hint = isElf(bytes) ? ' It is an ELF file; give arch/x86/boot/bzImage, not vmlinux.' : '';
		throw new ImageError(`${file} is not a Linux kernel image (bzImage): it has no boot header.${hint}`);
	}

	if (size > largestImage) {
		throw new ImageError(`${file} has ${size} bytes, and a kernel image may have ${largestImage / 2 ** 20} MiB.`);
	}

	// The header counts setup code in sectors, and the rest in units of 16 bytes, rounded up.
	const expected = (bytes.readUInt8(0x1f1) + 1) * 512 + bytes.readUInt32LE(0x1f4) * 16 - 15;
	if (size < expected) {
		throw new ImageError(`${file} is truncated: it has ${size} bytes, and its header needs ${expected}.`);
	}

	const start = bytes.readUInt16LE(0x20e) + 0x200;
	const [banner = ''] = bytes.toString('latin1', start, start + 256).split('\0');
	return {release: banner.split(' ')[0] ?? '', version: banner.slice(banner.indexOf('#'))};
};
