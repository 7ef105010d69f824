import {ImageError} from '../../errors.js';
import type {Banner} from '../architecture.js';

export const readImage = (bytes: Buffer, file: string): Banner => {
	if ((bytes.readUInt8(0x18) & 1) === 1) {
		throw new ImageError(`${file} is a kernel for big-endian arm64, and the guest's programs are little-endian.`);
	}

	// The header holds neither the file's length nor the version, so this searches for the banner. An image may also
	// hold a placeholder banner, which has no build number.
	const marker = 'Linux version ';
	for (let at = bytes.indexOf(marker); at !== -1; at = bytes.indexOf(marker, at + 1)) {
		const [, release, version] =
			/^(\d\S+) .* (#\d.*)/.exec(bytes.toString('latin1', at + marker.length, at + 512)) ?? [];
		if (release !== undefined && version !== undefined) {
			return {release, version};
		}
	}

	throw new ImageError(`${file} is truncated or damaged: it starts as an arm64 kernel does, and names no version.`);
};
