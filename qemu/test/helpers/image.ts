/** Just enough of a boot header. A 64-bit kernel of its time shows by its first instructions. */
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

/** Zeros, with some Latin-1 text at each offset. */
export const withMarks = marks => {
	const bytes = Buffer.alloc(0x1_1000);
	Object.entries(marks).forEach(([offset, text]) => bytes.write(text, Number(offset), 'latin1'));
	return bytes;
};
