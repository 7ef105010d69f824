import {ImageError} from '../../errors.js';
import type {Banner} from '../architecture.js';

/** Parses an image by the x86 boot protocol. Returns `undefined` unless the kernel's word size is `bits`. */
export const readBzImage = (bits: 32 | 64, bytes: Buffer, file: string): Banner | undefined => {
	if (bytes.length < 0x400) {
		return undefined;
	}

	// The header counts setup code in sectors, and the rest in units of 16 bytes, rounded up.
	const setup = (bytes.readUInt8(0x1f1) + 1) * 512;
	const expected = setup + bytes.readUInt32LE(0x1f4) * 16 - 15;
	if (bytes.length < expected) {
		throw new ImageError(`${file} is truncated: it has ${bytes.length} bytes, and its header needs ${expected}.`);
	}

	const start = bytes.readUInt16LE(0x20e) + 0x200;
	const [banner = ''] = bytes.toString('latin1', start, start + 256).split('\0');
	return bitsOf(bytes, setup) === bits
		? {release: banner.split(' ')[0] ?? '', version: banner.slice(banner.indexOf('#'))}
		: undefined;
};

/** mov $MSR_EFER,%ecx */
const loadEferNumber = Buffer.from('b9800000c0', 'hex');

// The header has a 64-bit flag from protocol 2.12 on. An older kernel is 64-bit if it enables long mode in its first
// 512 bytes.
const bitsOf = (bytes: Buffer, setup: number): number => {
	const isLong =
		bytes.readUInt16LE(0x206) >= 0x20c
			? (bytes.readUInt8(0x236) & 1) === 1
			: bytes.subarray(setup, setup + 512).includes(loadEferNumber);
	return isLong ? 64 : 32;
};
