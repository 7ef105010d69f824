import {setTimeout as delay} from 'node:timers/promises';
import type {CpuState} from '../architectures/architecture.js';
import type {Monitor} from '../channels/monitor.js';
import {processStatus} from '../processes/status.js';

export type Sample = {
	cpus: CpuState[];
	idle: boolean;
	/**
	 * How long the guest has had to get on since the last sample. For a busy guest that is the CPU time that the
	 * host gave it, so a slow or suspended host does not count against the guest.
	 */
	seconds: number;
};

export type SampleSource = {
	monitor: Monitor;
	pid: number | undefined;
	/** Whether each CPU has a thread. */ parallel: boolean;
};

const interval = 0.25;

/** Looks at a machine a few times a second, until `signal` fires or QEMU ends. */
export async function* sampleCpus({monitor, pid, parallel}: SampleSource, signal: AbortSignal): AsyncGenerator<Sample> {
	try {
		for (let used = cpuSeconds(pid); ;) {
			await delay(interval * 1000, undefined, {signal});
			const cpus = await monitor.cpus();
			const busy = cpus.filter(({mode}) => mode !== 'idle').length;
			const before = used;
			used = cpuSeconds(pid);
			const given = (used - before) / (parallel ? busy : 1);
			yield {cpus, idle: busy === 0, seconds: busy === 0 ? interval : Math.min(given, 2 * interval)};
		}
	} catch {
		// Both are ordinary ends, and whoever ended QEMU knows why.
	}
}

const cpuSeconds = (pid = 0): number => processStatus(pid)?.cpuSeconds ?? 0;
