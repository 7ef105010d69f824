import {exitStatus} from '../status.js';
import {
	installCommand,
	missing,
	packagesOf,
	requirements,
	type Purpose,
	type Requirement,
} from '../system/requirements.js';
import {brokenTools} from '../system/trials.js';

const purposes: Record<Purpose, string> = {
	compile: 'to compile anything',
	build: 'to build a kernel',
	boot: 'to boot one',
	grade: 'to grade patches',
	source: 'as the default source; without it, a release is downloaded',
	develop: "for aufair's own tests",
};

export default async function doctor({
	develop,
	packages,
	quiet,
}: {
	develop?: true;
	packages?: true;
	quiet?: true;
}): Promise<number> {
	const wanted = (Object.keys(purposes) as Purpose[]).filter(purpose => develop ?? purpose !== 'develop');
	const absent = missing(...wanted);
	if (packages) {
		console.log(packagesOf(absent));
		return exitStatus.success;
	}

	const broken = await brokenTools();
	const usable = broken.size === 0 && absent.every(({purpose}) => purpose === 'source' || purpose === 'grade');
	if (usable && quiet) {
		return exitStatus.success;
	}

	const describe = (item: Requirement): string => {
		if (absent.includes(item)) {
			return `missing  ${item.name}, needed ${purposes[item.purpose]}`;
		}

		return broken.has(item.name) ? `broken   ${item.name}: ${broken.get(item.name)}` : `found    ${item.name}`;
	};

	for (const item of requirements.filter(({purpose}) => wanted.includes(purpose))) {
		console.log(describe(item));
	}

	const summary = broken.size > 0 ? 'A tool is installed and does not work.' : 'Nothing is missing.';
	console.log(absent.length > 0 ? `\nOn Debian:\n\n  ${installCommand(absent)}` : `\n${summary}`);
	return usable ? exitStatus.success : exitStatus.failedBuildOrBoot;
}
