import {readFile} from 'node:fs/promises';
import {ImageError} from './errors.js';

/** Checks a file against the x86 boot protocol, and returns the kernel's release. */
export const inspectImage = async (file: string): Promise<{release: string}> => {
	const bytes = await readFile(file).catch((error: NodeJS.ErrnoException) => {
		throw new ImageError(
			`Cannot read the kernel ${file}: ${error.code === 'ENOENT' ? 'no such file' : error.message}.`,
		);
	});
	if (bytes.toString('latin1', 0x202, 0x206) !== 'HdrS' || bytes.length < 0x400) {
		const hint =
			bytes.toString('latin1', 1, 4) === 'ELF'
				? ' It is an ELF file; give arch/x86/boot/bzImage, not vmlinux.'
				: '';
		throw new ImageError(`${file} is not a Linux kernel image (bzImage): it has no boot header.${hint}`);
	}

	// The header counts setup code in sectors, and the rest in units of 16 bytes, rounded up.
	const expected = (bytes.readUInt8(0x1f1) + 1) * 512 + bytes.readUInt32LE(0x1f4) * 16 - 15;
	if (bytes.length < expected) {
		throw new ImageError(`${file} is truncated: it has ${bytes.length} bytes, and its header needs ${expected}.`);
	}

	const version = bytes.readUInt16LE(0x20e) + 0x200;
	return {release: bytes.toString('latin1', version, version + 64).split(/[ \0]/)[0] ?? ''};
};
