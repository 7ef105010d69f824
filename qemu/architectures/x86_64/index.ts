import type {Architecture} from '../architecture.js';
import {readBzImage} from '../pc/image.js';
import {boardWith, pc, serialOptions} from '../pc/index.js';
import {withOldSyscalls} from './old-syscalls.js';

export const amd64: Architecture = {
	...pc,
	name: 'x86_64',
	aliases: ['x86-64', 'amd64', 'x64'],
	hosts: ['x64'],
	wordSize: 8,
	elfMachines: [62, 3],
	folders: ['pc', 'x86_64'],
	neededOptions: ['64BIT', ...serialOptions],
	debian: {name: 'amd64', triplet: 'x86_64-linux-gnu', multiarch: 'x86_64-linux-gnu', abi: 'libc6,x86-64'},
	readImage: (bytes, file) => readBzImage(64, bytes, file),
	qemu: {program: 'qemu-system-x86_64', package: 'qemu-system-x86'},
	hardware: boardWith('qemu64'),
	kernelSpace: 1n << 63n,
	mailbox: 0x5ea1_0000_0000,
	withOldSyscalls,
};
