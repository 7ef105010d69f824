import fs from 'node:fs';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {architectureNames, defaultArchitecture, findArchitecture} from '../../qemu/architectures/index.js';
import {InputError} from '../errors.js';
import {packagePath} from './paths.js';

/** Looks up an architecture by the name that the user gave. The default is the host's. */
export const architectureNamed = (name: string | undefined): Architecture => {
	const architecture = name === undefined ? defaultArchitecture : findArchitecture(name);
	if (architecture === undefined) {
		throw new InputError(`--arch ${name}: aufair builds and boots kernels for ${architectureNames}.`);
	}

	return architecture;
};

/** Lists the files called `name` in an architecture's folders under qemu/architectures/. */
export const filesOf = ({folders}: Architecture, name: string): string[] =>
	folders.map(folder => packagePath('qemu/architectures', folder, name)).filter(file => fs.existsSync(file));
