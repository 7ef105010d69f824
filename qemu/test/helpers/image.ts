/** Just enough of a boot header. */
export const inventedImage = () => {
	const bytes = Buffer.alloc(4096);
	bytes.write('HdrS', 0x202);
	bytes.writeUInt16LE(0x100, 0x20e);
	bytes.write('2.6.34 (a@b) #1 SMP Monday', 0x300);
	bytes.writeUInt32LE((4096 - 512) / 16, 0x1f4);
	return bytes;
};
