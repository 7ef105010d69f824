/**
 * Chooses the decoder for a file that starts with these bytes. It drops a byte-order mark. Our formats start with
 * ASCII, so a zero among the first two bytes marks UTF-16 as surely as that mark does.
 */
export const decoderFor = ([first, second]: Uint8Array): TextDecoder => {
	if (first === 0xfe || first === 0) {
		return new TextDecoder('utf-16be');
	}

	return new TextDecoder(first === 0xff || second === 0 ? 'utf-16le' : 'utf8');
};
