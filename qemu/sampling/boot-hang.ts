import type {MachineConfig} from '../command-line/machine-config.js';
import type {Sample} from './cpu-samples.js';

/** A boot moves through more pages of code than this in a few seconds. A hang does not. */
const maxHangPages = 10;

/**
 * Resolves to a message if the boot makes no progress: it stays in one place or idle, or takes far too long. Times are
 * in guest seconds, so a slow host causes no false alarm.
 */
export const detectBootHang = async (
	samples: AsyncIterable<Sample>,
	config: MachineConfig,
	initramfsBytes: number,
): Promise<string | undefined> => {
	const {clock, cpus, fast, memory} = config;
	const {kernelSpace} = config.architecture;
	// Where CPUs run in turn, each round of the kernel's busy waits visits all of them.
	// The shorter an instruction, the more rounds it takes.
	const rounds = Math.max(clock === 'exact' ? 32 : 1, fast ? 8 : 1);
	const slowness = clock === 'real' ? 1 : Math.max(1, cpus / 2) * rounds;
	const maxStuckSeconds = 12 * slowness + initramfsBytes / 10e6 + memory / 1024;
	const maxTotalSeconds = 10 * maxStuckSeconds;
	const consoleOption = config.architecture.neededOptions.find(name => name.endsWith('_CONSOLE'));
	let [total, idle, busy] = [0, 0, 0];
	const pages = new Set<bigint>();
	for await (const sample of samples) {
		const inKernel = sample.cpus.filter(({mode, address}) => mode === 'kernel' && address >= kernelSpace);
		for (const {address} of inKernel) {
			pages.add(address >> 12n);
		}

		total += sample.seconds;
		idle += sample.idle ? sample.seconds : 0;
		busy += inKernel.length > 0 ? sample.seconds : 0;
		if (pages.size > maxHangPages) {
			pages.clear();
			busy = 0;
		}

		if (busy > maxStuckSeconds) {
			return 'The kernel hangs during its boot.';
		}

		if (idle > 17 * slowness || total > maxTotalSeconds) {
			return (
				'The guest did not come up. ' + `The kernel hangs, or has no serial console (CONFIG_${consoleOption}).`
			);
		}
	}

	return undefined;
};
