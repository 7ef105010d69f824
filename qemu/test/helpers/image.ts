/** Returns an image with a minimal boot header. As in 2.6.34, only its first instructions show that it is 64-bit. */
export const inventedImage = (bits = 64) => {
	const bytes = Buffer.alloc(4096);
	bytes.write('HdrS', 0x202);
	bytes.writeUInt8(1, 0x1f1);
	bytes.writeUInt16LE(0x100, 0x20e);
	bytes.write('2.6.34 (a@b) #1 SMP Monday', 0x300);
	bytes.writeUInt32LE((4096 - 1024) / 16, 0x1f4);
	bytes.write(bits === 64 ? 'b9800000c0' : '', 1100, 'hex');
	return bytes;
};

/** Returns a buffer of zeros with some Latin-1 text at each given offset. */
export const withMarks = marks => {
	const bytes = Buffer.alloc(0x1_1000);
	Object.entries(marks).forEach(([offset, text]) => bytes.write(text, Number(offset), 'latin1'));
	return bytes;
};
