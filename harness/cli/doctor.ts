import fs from 'node:fs';
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {isNative} from '../../qemu/architectures/index.js';
import {imageName} from '../../qemu/image/find.js';
import {BuildError} from '../errors.js';
import {boot} from '../guest/boot/index.js';
import {guestPackages, sysrootFolder} from '../guest/files/sysroot.js';
import {architectureFor} from '../guest/kernel/choose.js';
import {architectureNamed} from '../host/architecture.js';
import {aptPackages, installAdvice} from '../host/packages.js';
import {displayPath} from '../host/paths.js';
import {missing, requirementsOf, type Purpose} from '../host/requirements.js';
import {isTrusted} from '../host/sandbox/index.js';
import {installedVersions, isNewerThanTried, newestTried} from '../host/versions.js';
import {exitStatus} from '../status.js';
import {probesFor, problemFoundBy, type HostOptions, type Probe} from './diagnosis.js';

const purposes: Record<Purpose, string> = {
	compile: 'to compile anything',
	build: 'to build a kernel',
	boot: 'to boot one',
	sandbox: "to check or grade a solution's code",
	grade: 'to grade patches',
	source: 'as the default source; without it, a release is downloaded',
	develop: "for aufair's own tests",
};

type Options = HostOptions & {out: string; develop?: true; packages?: true; quiet?: true};

export default async function doctor(options: Options): Promise<number> {
	const {arch, kernel, develop, packages, quiet} = options;
	const architecture =
		arch === undefined && kernel !== undefined ? await architectureFor(options) : architectureNamed(arch);
	const wanted = (Object.keys(purposes) as Purpose[]).filter(purpose => develop ?? purpose !== 'develop');
	const absent = missing(architecture, wanted);
	if (packages) {
		console.log(aptPackages(absent).join(' '));
		return exitStatus.success;
	}

	const lines = await describeTools(architecture, wanted);
	const problems = new Set<string>();
	const attempt = async (probe: Probe): Promise<void> => {
		const problem = await problemFoundBy(probe);
		lines.push(`${problem === undefined ? 'works   ' : 'fails   '} ${probe.title}`);
		if (problem !== undefined) {
			problems.add(problem);
		}
	};

	const probes = probesFor(['write', 'build', 'boot', 'check'], architecture, options);
	for (const probe of probes.filter(({job}) => job !== 'check')) {
		await attempt(probe);
	}

	const image = kernel ?? path.join(options.out, imageName(architecture));
	if (kernel === undefined && !fs.existsSync(image)) {
		lines.push(`later    a guest, once ${displayPath(image)} is built`);
	} else if (problems.size === 0 && probes.some(({job}) => job === 'boot')) {
		await attempt({job: 'boot', title: `a guest with ${displayPath(image)}`, run: async () => proveGuest(image)});
	}

	for (const probe of probes.filter(({job}) => job === 'check')) {
		await attempt(probe);
	}

	const optional = ['source', ...(isTrusted(options) ? ['sandbox'] : [])];
	const isUsable = problems.size === 0 && absent.every(({purpose}) => optional.includes(purpose));
	if (!(isUsable && quiet)) {
		const advice = installAdvice(absent);
		const paragraphs = [lines.join('\n'), ...problems, advice && `To install what is missing:\n\n${advice}`];
		console.log([...paragraphs, isUsable && 'This host can do the job.'].filter(Boolean).join('\n\n'));
	}

	return isUsable ? exitStatus.success : exitStatus.failedBuildOrBoot;
}

const describeTools = async (architecture: Architecture, wanted: Purpose[]): Promise<string[]> => {
	const absent = new Set(missing(architecture, wanted).map(({name}) => name));
	const lines = requirementsOf(architecture)
		.filter(({purpose}) => wanted.includes(purpose))
		.map(({name, purpose}) =>
			absent.has(name) ? `missing  ${name}, needed ${purposes[purpose]}` : `found    ${name}`,
		);
	if (!isNative(architecture)) {
		const names = guestPackages.map(name => `${name}:${architecture.debian.name}`).join(' ');
		const isThere = fs.existsSync(sysrootFolder(architecture));
		lines.push(isThere ? `found    ${names}` : `later    ${names}, which the first boot downloads with apt-get`);
	}

	const untried = (await installedVersions(architecture)).filter(each => isNewerThanTried(...each));
	return [
		...lines,
		...untried.map(
			([tool, version]) =>
				`untried  ${tool} ${version} is newer than ${newestTried[tool]}, the newest that aufair was tried with`,
		),
	];
};

const proveGuest = async (kernel: string): Promise<void> => {
	const guest = await boot({kernel, clock: 'real', strict: false});
	const {status, stderr} = await guest.run(['true'], {timeout: 60}).finally(async () => guest.stop());
	if (status !== 0) {
		throw new BuildError(`The guest cannot run a command: ${stderr}`);
	}
};
