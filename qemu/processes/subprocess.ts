/** Runs child processes under a watchdog. It goes by their CPU use, so a slow host never makes it kill one. */
import fs from 'node:fs';
import path from 'node:path';
import {execa, type Options, type Result} from 'execa';
import {NoAnswer} from '../errors.js';
import {processStatus, type ProcessStatus} from './status.js';

export type Limits = {
	/** How long the child and its descendants may go without using a CPU. The default is a minute. */
	idleSeconds?: number;
	/** How much CPU time they may use together. By default there is no limit. */
	cpuSeconds?: number;
	/** A further limit. It returns what the processes have done wrong, as in "has used 2 GiB of memory". */
	overuse?: (processes: ProcessStatus[]) => string | undefined;
};

/** The limits for a tool that only looks something up, such as nm or ldd. */
export const lookupLimits: Limits = {cpuSeconds: 60};

/** Runs a program as execa does. Rejects with `NoAnswer` if it overruns its limits. */
export const runProgram = async <O extends Options = Record<never, never>>(
	program: string,
	args: string[],
	options?: O,
	limits?: Limits,
): Promise<Result<O>> => {
	const child = execa(program, args, options ?? {});
	return (await watchChild(path.basename(program), child.pid, child, limits)) as unknown as Result<O>;
};

/** Settles as `work` does, unless the child `pid` overruns its limits first. Then it is killed with its descendants. */
export const watchChild = async <T>(
	name: string,
	pid: number | undefined,
	work: PromiseLike<T>,
	{idleSeconds = 60, cpuSeconds = Infinity, overuse}: Limits = {},
): Promise<T> => {
	// Memory fills faster than time runs out.
	const pollSeconds = overuse === undefined ? 2 : 0.5;
	let timer: NodeJS.Timeout | undefined;
	const overrun = new Promise<never>((_resolve, reject) => {
		let [used, idle] = [0, 0];
		timer = setInterval(() => {
			const tree = withDescendants(pid);
			const before = used;
			used = tree.reduce((total, each) => total + each.cpuSeconds + each.childrenCpuSeconds, 0);
			idle = used === before ? idle + pollSeconds : 0;
			const excess = overuse?.(tree);
			if (excess !== undefined || idle >= idleSeconds || used > cpuSeconds) {
				tree.forEach(each => kill(each.pid));
				const how = idle > 0 ? `has done nothing for ${idle} s` : `has used ${cpuSeconds} s of CPU time`;
				reject(new NoAnswer(`${name} ${excess ?? `does not answer: it ${how}`}, and was ended.`));
			}
		}, pollSeconds * 1000);
	});
	return Promise.race([work, overrun]).finally(() => clearInterval(timer));
};

const withDescendants = (pid: number | undefined): ProcessStatus[] => {
	const all = fs
		.readdirSync('/proc')
		.flatMap(name => (/^\d+$/.test(name) ? (processStatus(Number(name)) ?? []) : []));
	// Once our child has ended, another process may have its pid.
	const tree = all.filter(each => each.pid === pid && each.parent === process.pid);
	for (const member of tree) {
		tree.push(...all.filter(({parent}) => parent === member.pid));
	}

	return tree;
};

/** A negative `pid` is a process group. */
export const kill = (pid: number): void => {
	try {
		process.kill(pid, 'SIGKILL');
	} catch {
		// It has ended meanwhile.
	}
};
