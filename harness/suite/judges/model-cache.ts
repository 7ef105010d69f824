import fs from 'node:fs';
import {digest, readIfPresent, writeAtomic} from '../../host/files.js';
import {cachePath} from '../../host/paths.js';

/** The model can take seconds to compute a result, so results are cached on disk until the model's code changes. */
export const cachedModelResult = async <Inputs extends unknown[], T>(
	compute: (...inputs: Inputs) => T,
	...inputs: Inputs
): Promise<T> => {
	const model = new URL('../../model/', import.meta.url);
	const code = fs
		.readdirSync(model)
		.sort()
		.map(name => fs.readFileSync(new URL(name, model)));
	const file = cachePath('limits', `${digest(compute.name, JSON.stringify(inputs), ...code)}.json`);
	const saved = await readIfPresent(file);
	if (saved !== undefined) {
		return JSON.parse(saved) as T;
	}

	const result = compute(...inputs);
	await writeAtomic(file, JSON.stringify(result));
	return result;
};
