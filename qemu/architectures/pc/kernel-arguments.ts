import type {Architecture} from '../architecture.js';

export const kernelArguments: Architecture['kernelArguments'] = ({clock, release, tscKhz}) => [
	'console=ttyS0',
	'earlycon=uart,io,0x3f8',
	// With this, an NMI gets a stack trace from a boot that hangs.
	'unknown_nmi_panic',
	// An emulated CPU can stall for a long time. The kernel must not take that for a broken timer.
	'tsc=reliable',
	'no_timer_check',
	// A counted TSC ticks once per nanosecond, and need not be measured.
	// A kernel with ACPI finds the HPET. Checked against a counted one, the APIC timer fails, and timers get coarse.
	...(clock === 'counted' || clock === 'exact' ? ['tsc_early_khz=1000000', 'hpet=disable'] : []),
	// On a busy host the kernel fails to calibrate a real-time TSC, and then tells time in whole ticks.
	...(clock === 'real' && tscKhz !== undefined ? [`tsc_early_khz=${tscKhz}`] : []),
	// This tells a kernel without ACPI where the firmware puts the PM timer, which saves a second calibration.
	...(clock === 'kvm' ? [] : ['pmtmr=0x608']),
	// A 2.6 kernel times its delay loop whenever a CPU comes up. If the host stalls that CPU meanwhile,
	// delays become far too short, and the next CPU counts as stuck. This value errs on the long side.
	...(clock === 'real' && release.startsWith('2.') ? ['lpj=4000000'] : []),
];
