import path from 'node:path';
import test from 'ava';
import {scratch, writeFiles} from '../../harness/test/helpers/files.js';
import {inspectImage} from '../image.js';
import {inventedImage} from './helpers/image.js';

test('an image tells its release, and a bad one its fault', async t => {
	const bytes = inventedImage();
	const root = writeFiles(scratch(t), {good: bytes, cut: bytes.subarray(0, 2048), elf: '\u007FELF', empty: ''});
	t.deepEqual(await inspectImage(path.join(root, 'good')), {release: '2.6.34', version: '#1 SMP Monday'});
	for (const [name, message] of Object.entries({
		cut: /truncated/,
		elf: /not vmlinux/,
		empty: /not a Linux kernel/,
		absent: /no such file/,
	})) {
		await t.throwsAsync(inspectImage(path.join(root, name)), {name: 'ImageError', message});
	}
});
