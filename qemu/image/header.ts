/** Reads the start of a kernel file, which is enough to tell its architecture. */
import fs from 'node:fs';
import {open} from 'node:fs/promises';
import type {Architecture} from '../architectures/architecture.js';
import {architectureNames, architectures} from '../architectures/index.js';
import {ImageError} from '../errors.js';
import {elfMachineOf} from './elf.js';
import {otherArchitectureOf} from './other-architectures.js';

/** Every magic number lies before this offset. */
export const headerSize = 0x1_1000;

/** Reads a file of up to `maxSize` bytes whole, and only the header of a larger one. `size` is the file's. */
export const readKernelFile = async (file: string, maxSize = headerSize): Promise<{bytes: Buffer; size: number}> => {
	try {
		const handle = await open(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
		try {
			const {size} = await handle.stat();
			const {buffer, bytesRead} = await handle.read(Buffer.allocUnsafe(size > maxSize ? headerSize : size));
			return {bytes: buffer.subarray(0, bytesRead), size};
		} finally {
			await handle.close();
		}
	} catch (error) {
		const {code, message} = error as NodeJS.ErrnoException;
		throw new ImageError(`Cannot read the kernel ${file}: ${code === 'ENOENT' ? 'no such file' : message}.`);
	}
};

export const architectureOfElf = (bytes: Buffer): Architecture | undefined =>
	architectures.find(({elfMachines}) => elfMachines[0] === elfMachineOf(bytes));

export const refuseOtherArchitectures = (file: string, bytes: Buffer): void => {
	const other = otherArchitectureOf(bytes);
	if (other !== undefined) {
		throw new ImageError(`${file} is for ${other}. aufair boots kernels for ${architectureNames}.`);
	}
};
