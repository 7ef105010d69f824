import type {Clock} from '../clock.js';
import {kernelCommandLine} from './kernel-arguments.js';
import type {MachineConfig} from './machine-config.js';

/** A seed moves the guest's date, which must stay before 2038. */
export const highestSeed = 2 ** 29;

/** The descriptors on which QEMU inherits its monitor, its gdb stub and its files. */
export const inherited = {monitor: 3, stub: 4, initramfs: 5, memory: 6, devices: 7} as const;

/** A kernel may have a driver for either card. The last byte of a card's MAC address is its index here. */
export const cards = ['virtio-net-pci', 'e1000'] as const;

export const qemuCommand = (config: MachineConfig): string[] => [
	config.architecture.qemu.program,
	...['-nodefaults', '-no-user-config', '-no-reboot', '-display', 'none'],
	...board(config),
	...hardware(config),
	...['-kernel', config.kernel, '-append', kernelCommandLine(config)],
	...(config.snapshot === 'loaded' ? ['-incoming', 'defer'] : ['-initrd', `/dev/fd/${inherited.initramfs}`]),
	...(config.snapshot === undefined ? [] : memoryInFile(config.memory, config.snapshot === 'saved')),
	...['-chardev', 'stdio,id=console,signal=off', '-serial', 'chardev:console'],
	...['-chardev', `socket,id=monitor,fd=${inherited.monitor}`, '-qmp', 'chardev:monitor'],
	...(config.seed === undefined ? network : seeded(config.seed)),
	...(config.mailbox ? waitForGdb(`fd=${inherited.stub}`) : []),
	...(config.gdb ? waitForGdb('host=127.0.0.1,port=0,server=on,wait=off,nodelay=on') : []),
	...(config.qemu ?? []),
];

// QEMU would merge the user's -smp with ours, and then refuse a topology that does not add up.
const board = (config: MachineConfig): string[] => {
	const args = config.architecture.hardware(config);
	const isReplaced = config.qemu?.some(arg => /^--?smp$/.test(arg));
	return isReplaced ? args.filter((arg, index) => arg !== '-smp' && args[index - 1] !== '-smp') : args;
};

const hardware = ({cpus, memory, clock, fast, seed}: MachineConfig): string[] => [
	// All CPUs advance one clock. With more of them an instruction is shorter, so that each keeps its speed.
	...accelerator(clock, (cpus < 4 ? 5 : 3) - (fast ? 3 : 0), seed !== undefined),
	...['-m', `${memory}`],
];

/** Returns the arguments that keep the CPUs paused until a client of the gdb stub on `socket` resumes them. */
const waitForGdb = (socket: string): string[] => ['-S', '-chardev', `socket,id=gdb,${socket}`, '-gdb', 'chardev:gdb'];

// A restored machine maps the snapshot's memory privately, and reads no page before it needs it.
const memoryInFile = (size: number, writes: boolean): string[] => [
	'-object',
	`memory-backend-file,id=ram,size=${size}M,mem-path=/dev/fd/${inherited.memory},share=${writes ? 'on' : 'off'}`,
	'-machine',
	'memory-backend=ram',
];

// Port 0 lets the host choose, so two machines never race for a port.
const network = cards.flatMap((card, index) => [
	'-netdev',
	`user,id=net${index},restrict=on,ipv6=off,hostfwd=tcp:127.0.0.1:0-10.0.2.15:22`,
	'-device',
	`${card},netdev=net${index},mac=52:54:00:00:00:0${index},romfile=`,
]);

// A kernel mixes the date into its random state.
const seeded = (seed: number): string[] => {
	const date = new Date(Date.UTC(2020, 0) + seed * 1000).toISOString().slice(0, 19);
	return ['-seed', `${seed}`, '-rtc', `base=${date},clock=vm`];
};

/** A machine that `skipsIdleTime` jumps to its next timer, and so takes nothing from the host's clock. */
const accelerator = (clock: Clock, shift: number, skipsIdleTime: boolean): string[] =>
	({
		counted: ['-accel', 'tcg,thread=single', '-icount', `shift=${shift}${skipsIdleTime ? ',sleep=off' : ''}`],
		exact: ['-accel', 'tcg,thread=single', '-icount', 'shift=0'],
		// QEMU gives each CPU a thread, unless the host orders memory more weakly than the guest.
		real: ['-accel', 'tcg'],
		kvm: ['-accel', 'kvm', '-cpu', 'host'],
	})[clock];
