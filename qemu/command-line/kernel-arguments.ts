import type {MachineConfig} from './machine-config.js';

export const kernelCommandLine = (config: MachineConfig): string =>
	[
		// The console shows only warnings and worse, because every character on the serial line costs boot time.
		// A level that the user appends is moved here, ahead of the early console, which replays the earlier messages.
		/\bloglevel=\d/.exec(config.append)?.[0] ?? 'loglevel=5',
		// The proper console comes up after the scheduler. Without an early one, a crash in sched_init() is silent.
		...config.architecture.kernelArguments(config),
		'nokaslr',
		// A recent kernel mixes its command line into its random state.
		...(config.seed === undefined ? [] : [`guest.seed=${config.seed}`]),
		config.append,
	]
		.join(' ')
		.trim();
