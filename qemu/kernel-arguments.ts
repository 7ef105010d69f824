import type {MachineShape} from './shape.js';

export const kernelCommandLine = (shape: MachineShape): string =>
	[
		// Warnings and worse. Every character on the serial line costs boot time.
		// Another level must come before the early console too, which prints what was said before it.
		/\bloglevel=\d/.exec(shape.append)?.[0] ?? 'loglevel=5',
		// The proper console comes up after the scheduler. Without an early one, a crash in sched_init() is silent.
		...shape.architecture.kernelArguments(shape),
		'nokaslr',
		// A recent kernel stirs its command line into its random state.
		...(shape.seed === undefined ? [] : [`guest.seed=${shape.seed}`]),
		shape.append,
	]
		.join(' ')
		.trim();
