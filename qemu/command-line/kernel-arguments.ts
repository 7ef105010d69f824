import type {MachineConfig} from './machine-config.js';

export const kernelCommandLine = (config: MachineConfig): string =>
	[
		// Warnings and worse. Every character on the serial line costs boot time.
		// Another level must come before the early console too, which prints what was said before it.
		/\bloglevel=\d/.exec(config.append)?.[0] ?? 'loglevel=5',
		// The proper console comes up after the scheduler. Without an early one, a crash in sched_init() is silent.
		...config.architecture.kernelArguments(config),
		'nokaslr',
		// A recent kernel stirs its command line into its random state.
		...(config.seed === undefined ? [] : [`guest.seed=${config.seed}`]),
		config.append,
	]
		.join(' ')
		.trim();
