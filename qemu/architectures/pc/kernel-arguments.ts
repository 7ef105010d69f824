import type {Architecture} from '../architecture.js';

export const kernelArguments: Architecture['kernelArguments'] = ({clock, release, tscKhz}) => [
	'console=ttyS0',
	'earlycon=uart,io,0x3f8',
	// Lets us get a trace from a boot that hangs.
	'unknown_nmi_panic',
	// An emulated CPU can stand still for long. The kernel must not blame its timers for that.
	'tsc=reliable',
	'no_timer_check',
	// A counted TSC ticks once per nanosecond, and need not be measured.
	// A kernel with ACPI finds the HPET. Checked against a counted one, the APIC timer fails, and timers get coarse.
	...(clock === 'counted' || clock === 'exact' ? ['tsc_early_khz=1000000', 'hpet=disable'] : []),
	// On a busy host the kernel fails to measure a real one, and then tells time in whole ticks.
	...(clock === 'real' && tscKhz !== undefined ? [`tsc_early_khz=${tscKhz}`] : []),
	// Where the firmware puts the PM timer, for a kernel that has no ACPI to tell it. That saves a second calibration.
	...(clock === 'kvm' ? [] : ['pmtmr=0x608']),
	// A 2.6 kernel times its delay loop whenever a CPU comes up. If the host stalls that CPU meanwhile,
	// delays become far too short, and the next CPU counts as stuck. This value errs on the long side.
	...(clock === 'real' && release.startsWith('2.') ? ['lpj=4000000'] : []),
];
