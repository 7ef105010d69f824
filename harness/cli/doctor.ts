import fs from 'node:fs';
import {isNative} from '../../qemu/architectures/index.js';
import {guestPackages, sysrootFolder} from '../guest/files/sysroot.js';
import {exitStatus} from '../status.js';
import {architectureNamed} from '../host/architecture.js';
import {
	installCommand,
	missing,
	packagesOf,
	requirementsOf,
	type Purpose,
	type Requirement,
} from '../host/requirements.js';
import {brokenTools} from '../host/tool-checks.js';
import {installedVersions, isNewerThanTried, newestTried} from '../host/versions.js';

const purposes: Record<Purpose, string> = {
	compile: 'to compile anything',
	build: 'to build a kernel',
	boot: 'to boot one',
	grade: 'to grade patches',
	source: 'as the default source; without it, a release is downloaded',
	develop: "for aufair's own tests",
};

export default async function doctor({
	arch,
	develop,
	packages,
	quiet,
}: {
	arch?: string;
	develop?: true;
	packages?: true;
	quiet?: true;
}): Promise<number> {
	const architecture = architectureNamed(arch);
	const wanted = (Object.keys(purposes) as Purpose[]).filter(purpose => develop ?? purpose !== 'develop');
	const absent = missing(architecture, wanted);
	if (packages) {
		console.log(packagesOf(absent));
		return exitStatus.success;
	}

	const broken = await brokenTools(architecture);
	const usable = broken.size === 0 && absent.every(({purpose}) => purpose === 'source' || purpose === 'grade');
	if (usable && quiet) {
		return exitStatus.success;
	}

	const describe = (item: Requirement): string => {
		if (absent.some(({name}) => name === item.name)) {
			return `missing  ${item.name}, needed ${purposes[item.purpose]}`;
		}

		return broken.has(item.name) ? `broken   ${item.name}: ${broken.get(item.name)}` : `found    ${item.name}`;
	};

	for (const item of requirementsOf(architecture).filter(({purpose}) => wanted.includes(purpose))) {
		console.log(describe(item));
	}

	if (!isNative(architecture)) {
		const names = guestPackages.map(name => `${name}:${architecture.debian.name}`).join(' ');
		const isThere = fs.existsSync(sysrootFolder(architecture));
		console.log(isThere ? `found    ${names}` : `later    ${names}, which the first boot downloads with apt-get`);
	}

	for (const [tool, version] of await installedVersions(architecture)) {
		if (isNewerThanTried(tool, version)) {
			console.log(
				`untried  ${tool} ${version} is newer than ${newestTried[tool]}, the newest that aufair was tried with`,
			);
		}
	}

	const summary = broken.size > 0 ? 'A tool is installed and does not work.' : 'Nothing is missing.';
	console.log(absent.length > 0 ? `\nOn Debian:\n\n  ${installCommand(absent)}` : `\n${summary}`);
	return usable ? exitStatus.success : exitStatus.failedBuildOrBoot;
}
