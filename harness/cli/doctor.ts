import {installCommand, missing, requirements, type Purpose} from '../system/requirements.js';
import {exitStatus} from '../status.js';

const purposes: Record<Purpose, string> = {
	build: 'to build a kernel',
	boot: 'to boot one',
	source: 'as the default source; without it, a release is downloaded',
	develop: "for aufair's own tests",
};

export default async function doctor({develop, packages}: {develop?: true; packages?: true}): Promise<number> {
	const wanted: Purpose[] = ['build', 'boot', 'source', ...(develop ? (['develop'] as const) : [])];
	const absent = missing(...wanted);
	if (packages) {
		console.log(absent.map(item => item.package).join(' '));
		return exitStatus.success;
	}

	for (const item of requirements.filter(({purpose}) => wanted.includes(purpose))) {
		console.log(
			absent.includes(item) ? `missing  ${item.name}, needed ${purposes[item.purpose]}` : `found    ${item.name}`,
		);
	}

	console.log(absent.length === 0 ? '\nNothing is missing.' : `\nOn Debian:\n\n  ${installCommand(absent)}`);
	return absent.some(({purpose}) => purpose !== 'source') ? exitStatus.failedBuildOrBoot : exitStatus.success;
}
