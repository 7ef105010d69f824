import type {Architecture} from '../architecture.js';
import {readBzImage} from '../pc/image.js';
import {boardWith, pc, serialOptions} from '../pc/index.js';
import {withOldSyscalls} from './old-syscalls.js';

export const i386: Architecture = {
	...pc,
	name: 'i386',
	aliases: ['i686', 'ia32'],
	hosts: ['ia32', 'x64'],
	wordSize: 4,
	elfMachines: [3],
	folders: ['pc', 'i386'],
	neededOptions: serialOptions,
	debian: {name: 'i386', triplet: 'i686-linux-gnu', multiarch: 'i386-linux-gnu', abi: 'libc6'},
	readImage: (bytes, file) => readBzImage(32, bytes, file),
	qemu: {program: 'qemu-system-i386', package: 'qemu-system-x86'},
	hardware: boardWith('qemu32'),
	// This is the lowest split between user and kernel space that Kconfig offers.
	kernelSpace: 1n << 30n,
	mailbox: 0x3ea1_0000,
	withOldSyscalls,
};
