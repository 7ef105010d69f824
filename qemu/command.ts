/**
 * How guest time passes.
 * - `counted`: 32 ns per instruction (8 ns from four CPUs on), untouched by load on the host. CPUs run in turn.
 * - `exact`: 1 ns per instruction, so a duration is an instruction count.
 * - `real`: the host's clock. CPUs run in parallel.
 * - `kvm`: the host's clock and the host's CPUs.
 */
export type Clock = 'counted' | 'exact' | 'real' | 'kvm';

export type MachineShape = {
	kernel: string;
	release: string;
	cpus: number;
	/** In MiB. */
	memory: number;
	clock: Clock;
	/** With the `counted` clock: CPUs that are eight times as fast, for a kernel that is slow by design. */
	fast: boolean;
	/** With the `real` clock: the rate of the host's TSC, if it is known. */
	tscKhz?: number;
	/** More for the kernel's command line. */
	append: string;
	/** Hold the CPUs until a debugger lets them go. */
	gdb: boolean;
};

/** The descriptors on which QEMU inherits its monitor and its initramfs. */
export const inherited = {monitor: 3, initramfs: 4} as const;

/** A kernel may have a driver for either card. The last byte of its MAC address is its index here. */
export const cards = ['virtio-net-pci', 'e1000'] as const;

export const qemuCommand = ({
	kernel,
	release,
	cpus,
	memory,
	clock,
	fast,
	tscKhz,
	append,
	gdb,
}: MachineShape): string[] => [
	'qemu-system-x86_64',
	'-nodefaults',
	'-no-user-config',
	'-no-reboot',
	'-display',
	'none',
	'-machine',
	'pc,smm=off',
	// All CPUs advance one clock. With more of them an instruction is shorter, so that each keeps its speed.
	...accelerator(clock, (cpus < 4 ? 5 : 3) - (fast ? 3 : 0)),
	// With several CPUs, a 2.6 kernel trusts only Intel's TSC, and else tells time in whole ticks.
	...(clock !== 'kvm' && release.startsWith('2.') ? ['-cpu', 'qemu64,vendor=GenuineIntel'] : []),
	// Without ACPI a kernel sees one CPU per socket.
	'-smp',
	`${cpus},sockets=${cpus}`,
	'-m',
	`${memory}`,
	'-kernel',
	kernel,
	'-initrd',
	`/dev/fd/${inherited.initramfs}`,
	'-append',
	[...kernelArguments(clock, release, tscKhz), append].join(' ').trim(),
	'-chardev',
	'stdio,id=console,signal=off',
	'-serial',
	'chardev:console',
	'-chardev',
	`socket,id=monitor,fd=${inherited.monitor}`,
	'-mon',
	'monitor,mode=control',
	// Port 0 lets the host choose, so two machines never race for a port.
	...cards.flatMap((card, index) => [
		'-netdev',
		`user,id=net${index},restrict=on,ipv6=off,hostfwd=tcp:127.0.0.1:0-10.0.2.15:22`,
		'-device',
		`${card},netdev=net${index},mac=52:54:00:00:00:0${index},romfile=`,
	]),
	...(gdb
		? ['-S', '-chardev', 'socket,id=gdb,host=127.0.0.1,port=0,server=on,wait=off,nodelay=on', '-gdb', 'chardev:gdb']
		: []),
];

const accelerator = (clock: Clock, shift: number): string[] =>
	({
		counted: ['-accel', 'tcg,thread=single', '-icount', `shift=${shift}`],
		exact: ['-accel', 'tcg,thread=single', '-icount', 'shift=0'],
		real: ['-accel', 'tcg,thread=multi'],
		kvm: ['-accel', 'kvm', '-cpu', 'host'],
	})[clock];

const kernelArguments = (clock: Clock, release: string, tscKhz: number | undefined): string[] => [
	'console=ttyS0',
	// Warnings and worse. Every character on the serial line costs boot time.
	'loglevel=5',
	// The proper console comes up after the scheduler, so a crash in sched_init() would print nothing.
	'earlycon=uart,io,0x3f8',
	// Lets us get a trace from a boot that hangs.
	'unknown_nmi_panic',
	'nokaslr',
	// An emulated CPU can stand still for long. The kernel must not blame its timers for that.
	'tsc=reliable',
	'no_timer_check',
	// A counted TSC ticks once per nanosecond, and need not be measured.
	// A kernel with ACPI finds the HPET. Checked against a counted one, the APIC timer fails, and timers get coarse.
	...(clock === 'counted' || clock === 'exact' ? ['tsc_early_khz=1000000', 'hpet=disable'] : []),
	// On a busy host the kernel fails to measure a real one, and then tells time in whole ticks.
	...(clock === 'real' && tscKhz !== undefined ? [`tsc_early_khz=${tscKhz}`] : []),
	// Where the firmware puts the PM timer, for a kernel that has no ACPI to tell it.
	...(clock === 'real' ? ['pmtmr=0x608'] : []),
	// A 2.6 kernel times its delay loop whenever a CPU comes up. If the host stalls that CPU meanwhile,
	// delays become far too short, and the next CPU counts as stuck. This value errs on the long side.
	...(clock === 'real' && release.startsWith('2.') ? ['lpj=4000000'] : []),
];
