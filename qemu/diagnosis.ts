import type {CpuState} from './architectures/architecture.js';

/** Where a CPU of a stuck machine is, in terms of the kernel's symbols. */
export type CpuLocation = Pick<CpuState, 'mode' | 'interrupts'> & {
	/** This and the following fields are known only in kernel mode. */
	address?: bigint;
	function?: string;
	/** The source line, such as `kernel/sched/aufair.c:120`. */
	line?: string;
	/** The probable callers, innermost first. */
	callers?: string[];
	/** The line of the first of those, if that is the class's code and `function` is not. */
	callerLine?: string;
};

/** How a machine failed. */
export type Diagnosis = {
	/**
	 * - `fatal`: the console reported a panic, an oops, a shutdown or an error of init.
	 * - `warning`: it reported a warning or a stall.
	 * - `hang`: the guest does not answer.
	 * - `no-progress`: it answers, but its work does not end.
	 * - `qemu`: QEMU itself failed, was killed or did not answer.
	 */
	kind: 'fatal' | 'warning' | 'hang' | 'no-progress' | 'qemu' | 'other';
	summary: string;
	cpus?: CpuLocation[];
	/** An excerpt of the console around the failure. */
	console?: string;
	/** The guest's tasks, if it could still list them. */
	tasks?: {description: string; someReady: boolean};
};

export const describeDiagnosis = ({kind, summary, cpus = [], tasks, console}: Diagnosis): string => {
	const locations = cpus.map((location, cpu) => `CPU ${cpu} ${describeCpu(location)}.`);
	const isSilent = kind === 'hang' && locations.length > 0;
	const lines = [summary, ...locations, tasks?.description, isSilent && 'The guest does not answer.', console];
	return lines.filter(Boolean).join('\n');
};

const describeCpu = (cpu: CpuLocation): string => {
	const {mode, interrupts, address = 0n, function: name, line, callerLine} = cpu;
	const callers =
		cpu.callers?.map((each, index) => (index === 0 && callerLine ? `${each}() at ${callerLine}` : each)) ?? [];
	if (mode !== 'kernel') {
		const stopped = interrupts ? 'is idle' : 'is halted or offline';
		return mode === 'user' ? 'runs user code' : stopped;
	}

	const location = name === undefined ? `the kernel at 0x${address.toString(16)}` : `${name}()`;
	return [
		`is in ${location}${line ? ` at ${line}` : ''}`,
		...(interrupts ? [] : ['with interrupts off']),
		...(callers.length > 0 ? [`probably called from ${callers.slice(0, 4).join(' < ')}`] : []),
	].join(', ');
};

/** Whether the failure was seen in the kernel: on its console, or in its CPUs. Any other may be the host's. */
export const isKernelFailure = ({kind}: Diagnosis): boolean => kind !== 'qemu' && kind !== 'other';
