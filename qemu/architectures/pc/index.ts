/** What 32-bit and 64-bit x86 share. */
import type {Architecture} from '../architecture.js';
import {kernelArguments} from './kernel-arguments.js';
import {readCpus} from './registers.js';

export const pc = {
	image: 'arch/x86/boot/bzImage',
	magic: {offset: 0x202, text: 'HdrS'},
	kernelArguments,
	console: {
		oops: /BUG: (unable to handle|kernel NULL)|(general protection fault|invalid opcode|divide error).*\[#\d+\]/,
		routine: /^(KERNEL supported cpus| {2}AMD Auth|BIOS-|[RE][ABDS][XPI]:|R\d\d:|[CDFG]S: |[CD]R\d:|PGD )/,
	},
	hostTscProgram: process.arch === 'x64' ? 'qemu/architectures/pc/host-tsc.c' : undefined,
	readCpus,
} satisfies Partial<Architecture>;

export const serialOptions = ['SERIAL_8250', 'SERIAL_8250_CONSOLE'];

/** Returns the `hardware` function for a PC whose emulated CPUs are of this model. */
export const boardWith =
	(model: string): Architecture['hardware'] =>
	({clock, release, cpus}) => [
		...['-machine', 'pc,smm=off'],
		// With several CPUs, a 2.6 kernel trusts only Intel's TSC, and else tells time in whole ticks.
		...(clock === 'kvm' ? [] : ['-cpu', release.startsWith('2.') ? `${model},vendor=GenuineIntel` : model]),
		// Without ACPI a kernel sees one CPU per socket.
		...['-smp', `${cpus},sockets=${cpus}`],
	];
