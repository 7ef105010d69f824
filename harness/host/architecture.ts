import fs from 'node:fs';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {architectureNames, defaultArchitecture, findArchitecture} from '../../qemu/architectures/index.js';
import {InputError} from '../errors.js';
import {packagePath} from './paths.js';

/** The architecture that a user names. By default, the host's. */
export const architectureNamed = (name: string | undefined): Architecture => {
	const architecture = name === undefined ? defaultArchitecture : findArchitecture(name);
	if (architecture === undefined) {
		throw new InputError(`--arch ${name}: aufair builds and boots kernels for ${architectureNames}.`);
	}

	return architecture;
};

/** The files of that name in an architecture's folders. */
export const filesOf = ({folders}: Architecture, name: string): string[] =>
	folders.map(folder => packagePath('qemu/architectures', folder, name)).filter(file => fs.existsSync(file));
