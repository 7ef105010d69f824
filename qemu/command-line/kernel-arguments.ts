import type {MachineConfig} from './machine-config.js';

/**
 * A 2.6 kernel that wakes from tickless idle just before a tick leaves it to ksoftirqd to set the timer. If a busy task
 * runs first, that CPU has no tick until another interrupt comes, and in a quiet guest only the first CPU gets any.
 * Counted time is for measuring, so there the ticks stay on.
 */
const canLoseTick = ({release, clock, cpus, append}: MachineConfig): boolean =>
	release.startsWith('2.') && clock === 'counted' && cpus > 1 && !/\bmaxcpus=1\b/.test(append);

export const kernelCommandLine = (config: MachineConfig): string =>
	[
		// The console shows only warnings and worse, because every character on the serial line costs boot time.
		// A level that the user appends is moved here, ahead of the early console, which replays the earlier messages.
		/\bloglevel=\d/.exec(config.append)?.[0] ?? 'loglevel=5',
		// The proper console comes up after the scheduler. Without an early one, a crash in sched_init() is silent.
		...config.architecture.kernelArguments(config),
		'nokaslr',
		...(canLoseTick(config) ? ['nohz=off'] : []),
		// A recent kernel mixes its command line into its random state.
		...(config.seed === undefined ? [] : [`guest.seed=${config.seed}`]),
		config.append,
	]
		.join(' ')
		.trim();
