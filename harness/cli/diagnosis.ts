/** Finds what is wrong with the host, for `aufair doctor` and for any command that has failed. */
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {messageOf} from '../errors.js';
import {architectureFor} from '../guest/kernel/choose.js';
import {architectureNamed} from '../host/architecture.js';
import {defaultOut} from '../host/paths.js';
import {proveBootTools, proveBuildTools, proveCache, proveOutputFolder, proveSanitizers} from '../host/probes.js';
import {missing, type Purpose} from '../host/requirements.js';
import {isTrusted, openSandbox} from '../host/sandbox/index.js';
import {workFolderFor} from '../kernel-build/folders.js';
import {compilerOf, withCompilerOfEnvironment} from '../kernel-build/toolchain.js';
import {isExpected} from '../status.js';

/** The parts of aufair's work that can fail on the host's account. */
export type Job = 'write' | 'build' | 'boot' | 'check';

export type HostOptions = {out?: string; arch?: string; kernel?: string; trust?: true};

export type Probe = {job: Job | 'any'; title: string; run: () => unknown};

/** Lists the probes for some jobs. One that lacks a tool is left out, because that has its own message. */
export const probesFor = (jobs: Job[], architecture: Architecture, {out = defaultOut, trust}: HostOptions): Probe[] => {
	const compiler = compilerOf(withCompilerOfEnvironment([], architecture), architecture);
	const isTrusting = isTrusted({trust});
	const all: Array<Probe & {needs: Purpose[]}> = [
		{job: 'any', needs: [], title: 'the cache', run: () => proveCache(jobs.includes('build'))},
		{job: 'write', needs: [], title: 'the output folder', run: () => proveOutputFolder(out)},
		{job: 'build', needs: [], title: 'a folder to build in', run: () => workFolderFor(path.resolve(out, 'work'))},
		{
			job: 'build',
			needs: ['compile', 'build'],
			title: "the kernel's compiler",
			run: async () => proveBuildTools(architecture, compiler),
		},
		{
			job: 'boot',
			needs: ['compile', 'boot'],
			title: "QEMU and the guest's programs",
			run: async () => proveBootTools(architecture),
		},
		{
			job: 'check',
			needs: isTrusting ? ['compile'] : ['compile', 'sandbox'],
			title: `a program with gcc's sanitizers, ${isTrusting ? 'trusted' : 'in the sandbox'}`,
			run: async () => proveSanitizers(await openSandbox({trust})),
		},
	];
	return all.filter(
		({job, needs}) => (job === 'any' || jobs.includes(job)) && missing(architecture, needs).length === 0,
	);
};

/** Resolves to the probe's diagnosis, or to `undefined` if it passes. */
export const problemFoundBy = async ({run}: Probe): Promise<string | undefined> => {
	try {
		await run();
		return undefined;
	} catch (error) {
		if (!isExpected(error)) {
			throw error;
		}

		return messageOf(error);
	}
};

/** Resolves to the first problem that keeps this host from these jobs. Later ones often follow from it. */
export const diagnose = async (jobs: Job[], options: HostOptions): Promise<string | undefined> => {
	const {out = defaultOut, arch, kernel} = options;
	const architecture =
		arch === undefined
			? await architectureFor({out, kernel}).catch(() => architectureNamed(undefined))
			: architectureNamed(arch);
	const problems = await Promise.all(
		probesFor(jobs, architecture, options).map(async probe => problemFoundBy(probe)),
	);
	return problems.find(problem => problem !== undefined);
};
