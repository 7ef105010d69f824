import {setTimeout as delay} from 'node:timers/promises';
import type {CpuState} from '../architectures/architecture.js';
import type {Monitor} from '../channels/monitor.js';

/** The mode in which one CPU was found most often, over several samples. */
export type CpuActivity = Pick<CpuState, 'mode' | 'interrupts'> & {
	/** The CPU's program counter in each sample with that mode. */
	addresses: bigint[];
	/** The words at the top of the CPU's stack, if it is in the kernel. */
	stack: bigint[];
};

const sampleCount = 9;

export const cpuActivity = async (monitor: Monitor): Promise<CpuActivity[]> => {
	const seen: CpuState[][] = [];
	for (let sample = 0; sample < sampleCount; sample++) {
		await delay(15);
		for (const [cpu, state] of (await monitor.cpus()).entries()) {
			(seen[cpu] ??= []).push(state);
		}
	}

	return Promise.all(
		seen.map(async (states, cpu) => {
			const byMode = (['kernel', 'user', 'idle'] as const).map(mode =>
				states.filter(state => state.mode === mode),
			);
			const [mostly = []] = byMode.sort((a, b) => b.length - a.length);
			const {mode = 'idle', stack = 0n} = mostly.at(-1) ?? {};
			return {
				mode,
				interrupts: mostly.some(({interrupts}) => interrupts),
				addresses: mostly.map(({address}) => address),
				stack: mode === 'kernel' ? await monitor.read(cpu, stack, 48) : [],
			};
		}),
	);
};
