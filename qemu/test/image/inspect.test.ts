import path from 'node:path';
import {gzipSync} from 'node:zlib';
import test from 'ava';
import {scratch, writeFiles} from '../../../harness/test/helpers/files.js';
import {amd64} from '../../architectures/x86_64/index.js';
import {findImage} from '../../image/find.js';
import {inspectImage} from '../../image/inspect.js';
import {inventedImage, withMarks} from '../helpers/image.js';

test('an image tells its release, and a bad one its fault', async t => {
	const bytes = inventedImage();
	const root = writeFiles(scratch(t), {good: bytes, cut: bytes.subarray(0, 2048), elf: '\u007FELF', empty: ''});
	t.deepEqual(await inspectImage(path.join(root, 'good')), {
		release: '2.6.34',
		version: '#1 SMP Monday',
		architecture: amd64,
	});
	for (const [name, message] of Object.entries({
		cut: /truncated/,
		elf: /not vmlinux/,
		empty: /not a Linux kernel/,
		absent: /no such file/,
	})) {
		await t.throwsAsync(inspectImage(path.join(root, name)), {name: 'ImageError', message});
	}
});

const arm64 = withMarks({
	0x38: 'ARMd',
	500: 'Linux version 7.3.4 (a@b) # SMP\n',
	900: 'Linux version 7.3.4 (a@b) #2 SMP\n',
});
const elfFor = machine => withMarks({0: '\u007FELF\u0002\u0001', 18: String.fromCodePoint(machine)});

test('an image tells its architecture', async t => {
	const withFlag = flag =>
		inventedImage(flag ? 32 : 64)
			.fill(Buffer.of(0x0f, 2), 0x206, 0x208)
			.fill(flag, 0x236, 0x237);
	const images = {
		old64: [inventedImage(64), 'x86_64'],
		old32: [inventedImage(32), 'i386'],
		new64: [withFlag(1), 'x86_64'],
		new32: [withFlag(0), 'i386'],
		Image: [arm64, 'arm64'],
		'Image.gz': [gzipSync(arm64), 'arm64'],
	};
	for (const [name, [bytes, expected]] of Object.entries(images)) {
		const file = path.join(writeFiles(scratch(t), {[name]: bytes}), name);
		t.is((await inspectImage(file)).architecture.name, expected, name);
	}

	t.like(await inspectImage(path.join(writeFiles(scratch(t), {k: arm64}), 'k')), {
		release: '7.3.4',
		version: '#2 SMP',
	});
});

test('a kernel of any other architecture is refused by name', async t => {
	for (const [bytes, message] of [
		[withMarks({0x38: 'RSC\u0005'}), /is for RISC-V\. aufair boots kernels for x86_64, arm64 and i386/],
		[gzipSync(withMarks({0x30: 'RISCV'})), /is for RISC-V/],
		[withMarks({0x24: '\u0018(o\u0001'}), /is for 32-bit ARM/],
		[withMarks({0: 'MZ', 0x3c: '@', 0x44: 'db'}), /is for LoongArch/],
		[withMarks({0: '\u007FELF\u0002\u0002', 19: '\u0015'}), /is for PowerPC/],
		[withMarks({0x18: '\u0001', 0x38: 'ARMd'}), /big-endian arm64/],
		[withMarks({0: 'MZ\0\0zimg'}), /packed for EFI/],
		[arm64.subarray(0, 800), /truncated/],
	]) {
		await t.throwsAsync(inspectImage(path.join(writeFiles(scratch(t), {k: bytes}), 'k')), {
			name: 'ImageError',
			message,
		});
	}
});

test("a built tree gives the image of its vmlinux's architecture", async t => {
	const images = {'arch/x86/boot/bzImage': inventedImage(), 'arch/arm64/boot/Image': arm64};
	const tree = writeFiles(scratch(t), {...images, vmlinux: elfFor(183)});
	t.is(await findImage(tree), path.join(tree, 'arch/arm64/boot/Image'));
	await t.throwsAsync(findImage(writeFiles(scratch(t), {vmlinux: elfFor(183)})), {message: /make Image$/});
	await t.throwsAsync(findImage(writeFiles(scratch(t), {vmlinux: elfFor(8)})), {message: /is for MIPS/});
});
