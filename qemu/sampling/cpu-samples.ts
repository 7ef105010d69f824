import {setTimeout as delay} from 'node:timers/promises';
import type {CpuState} from '../architectures/architecture.js';
import type {Monitor} from '../channels/monitor.js';
import {processStatus} from '../processes/status.js';

export type Sample = {
	cpus: CpuState[];
	idle: boolean;
	/**
	 * The guest seconds since the last sample. For a busy guest that is the CPU time that the host gave it, so a slow
	 * or suspended host does not count against the guest. For an idle guest it is the sampling interval.
	 */
	seconds: number;
};

export type SampleSource = {
	monitor: Monitor;
	pid: number | undefined;
	/** Whether each guest CPU has a host thread of its own. */
	parallel: boolean;
};

const interval = 0.25;

/** Samples a machine's CPUs a few times a second, until `signal` fires or QEMU ends. */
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
		// An abort and QEMU's exit both end the sampling normally. The machine reports why QEMU has ended.
	}
}

const cpuSeconds = (pid = 0): number => processStatus(pid)?.cpuSeconds ?? 0;
