import {readFileSync} from 'node:fs';

export type ProcessStatus = {
	pid: number;
	parent: number;
	group: number;
	/** The foreground process group of the process's terminal, or -1 if it has no terminal. */
	foregroundGroup: number;
	cpuSeconds: number;
	/** The CPU time of the children that the process has waited for. */
	childrenCpuSeconds: number;
	residentBytes: number;
};

/** Reads /proc/PID/stat on the host. Returns `undefined` if the process is gone. */
export const processStatus = (pid: number): ProcessStatus | undefined => {
	try {
		const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
		// The second field is the name, which may hold any character. proc(5) numbers the fields from 1.
		const afterName = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
		const field = (number: number): number => Number(afterName[number - 3]);
		return {
			pid,
			parent: field(4),
			group: field(5),
			foregroundGroup: field(8),
			cpuSeconds: (field(14) + field(15)) / 100,
			childrenCpuSeconds: (field(16) + field(17)) / 100,
			residentBytes: field(24) * 4096,
		};
	} catch {
		return undefined;
	}
};
