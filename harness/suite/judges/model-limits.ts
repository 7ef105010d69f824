import fs from 'node:fs';
import {limitsFor, type Limits} from '../../model/limits.js';
import type {Scenario} from '../../model/simulate.js';
import {digest, readIfPresent, writeAtomic} from '../../system/files.js';
import {cached} from '../../system/paths.js';

/** The model's limits take up to seconds to compute, so they are kept until the model's code changes. */
export const cachedLimits = async (scenario: Scenario): Promise<Limits> => {
	const model = new URL('../../model/', import.meta.url);
	const code = fs
		.readdirSync(model)
		.sort()
		.map(name => fs.readFileSync(new URL(name, model)));
	const file = cached('limits', `${digest(JSON.stringify(scenario), ...code)}.json`);
	const saved = await readIfPresent(file);
	if (saved !== undefined) {
		return JSON.parse(saved) as Limits;
	}

	const limits = limitsFor(scenario);
	await writeAtomic(file, JSON.stringify(limits));
	return limits;
};
