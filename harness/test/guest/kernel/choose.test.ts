import path from 'node:path';
import test from 'ava';
import {inventedImage} from '../../../../qemu/test/helpers/image.js';
import {chooseKernel} from '../../../guest/kernel/choose.js';
import {scratch, writeFiles} from '../../helpers/files.js';

test('a built tree, its vmlinux and its image all lead to the image, and name what .config lacks', async t => {
	const on = [
		'SCHED_AUFAIR 64BIT PRINTK BINFMT_ELF SERIAL_8250 SERIAL_8250_CONSOLE UNIX98_PTYS PROC_FS SYSFS',
		'PCI NET INET FUTEX VIRTIO_PCI HIGH_RES_TIMERS',
	];
	const config = `${on.join(' ').replaceAll(/(\w+) ?/g, 'CONFIG_$1=y\n')}CONFIG_VIRTIO_NET=m\n`;
	const tree = writeFiles(scratch(t), {
		'.config': config,
		vmlinux: '\u007FELF',
		'arch/x86/boot/bzImage': inventedImage(),
	});
	for (const name of ['', 'vmlinux', 'arch/x86/boot/bzImage']) {
		const notes = [];
		const {image} = await chooseKernel({kernel: path.join(tree, name)}, ({text}) => notes.push(text));
		t.is(image, path.join(tree, 'arch/x86/boot/bzImage'));
		t.regex(notes.join(), /built in: CONFIG_BLK_DEV_INITRD, CONFIG_VIRTIO_NET \(a module\) or CONFIG_E1000\.$/);
	}
});

test('a tree that was not built says how', async t => {
	await t.throwsAsync(chooseKernel({kernel: scratch(t)}), {name: 'ImageError', message: /make bzImage/});
});
