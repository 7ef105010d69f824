import type {MachineConfig} from '../command-line/machine-config.js';
import type {Sample} from './cpu-samples.js';

/** A boot moves through more pages of code than this in a few seconds. A hang does not. */
const fewPages = 10;

/**
 * Resolves to a sentence if the boot gets nowhere: it stays in one place or idle, or takes far too long.
 * `bytes` is the size of the initramfs. Times are the guest's own, so a slow host causes no alarm.
 */
export const detectBootHang = async (
	samples: AsyncIterable<Sample>,
	config: MachineConfig,
	bytes: number,
): Promise<string | undefined> => {
	const {clock, cpus, fast, memory} = config;
	const {kernelSpace} = config.architecture;
	// Where CPUs run in turn, each round of the kernel's busy waits visits all of them.
	// The shorter an instruction, the more rounds it takes.
	const rounds = Math.max(clock === 'exact' ? 32 : 1, fast ? 8 : 1);
	const slowness = clock === 'real' ? 1 : Math.max(1, cpus / 2) * rounds;
	const inOnePlace = 12 * slowness + bytes / 10e6 + memory / 1024;
	const inAll = 10 * inOnePlace;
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
		if (pages.size > fewPages) {
			pages.clear();
			busy = 0;
		}

		if (busy > inOnePlace) {
			return 'The kernel hangs during its boot.';
		}

		if (idle > 17 * slowness || total > inAll) {
			return (
				'The guest did not come up. ' + `The kernel hangs, or has no serial console (CONFIG_${consoleOption}).`
			);
		}
	}

	return undefined;
};
