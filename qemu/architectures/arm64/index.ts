import type {Architecture} from '../architecture.js';
import {readImage} from './image.js';
import {readCpus} from './registers.js';

/** The offset of the PC in the gdb stub's registers, which start with x0 to x30 and the stack pointer. */
const pcOffset = 32 * 8;

export const arm64: Architecture = {
	name: 'arm64',
	aliases: ['aarch64'],
	hosts: ['arm64'],
	wordSize: 8,
	elfMachines: [183],
	folders: ['arm64'],
	neededOptions: ['SERIAL_AMBA_PL011', 'SERIAL_AMBA_PL011_CONSOLE', 'PCI_HOST_GENERIC'],
	debian: {name: 'arm64', triplet: 'aarch64-linux-gnu', multiarch: 'aarch64-linux-gnu', abi: 'libc6,AArch64'},
	image: 'arch/arm64/boot/Image',
	magic: {offset: 0x38, text: 'ARMd'},
	mayBeGzipped: true,
	readImage,
	qemu: {program: 'qemu-system-aarch64', package: 'qemu-system-arm'},
	hardware: ({clock, cpus}) => [
		// Version 2 of the interrupt controller serves only 8 CPUs.
		...['-machine', `virt,gic-version=${clock === 'kvm' ? 'host' : 3},its=off`],
		// Newer models sign their pointers, which is slow to emulate.
		...(clock === 'kvm' ? [] : ['-cpu', 'cortex-a76']),
		...['-smp', `${cpus}`],
	],
	kernelArguments: () => ['console=ttyAMA0', 'earlycon=pl011,0x9000000'],
	console: {oops: /Unable to handle kernel/, routine: /^(ITS: No ITS|pci-host-generic |x\d+ ?: )/},
	readCpus,
	// Nothing runs before the kernel.
	kernelSpace: 0n,
	// This lies below all programs, and within the smallest address space that Kconfig offers.
	mailbox: 0x1_0000,
	afterWatchedStore: registers => registers.readBigUInt64LE(pcOffset) + 4n,
};
