import fs from 'node:fs';
import path from 'node:path';
import type {Display} from '../../cli/display.js';

/** Many warnings show in one configuration only, and `npm test` builds just the default. */
export const checkWarnings = (name: string, out: string, {print}: Display): boolean => {
	const warnings = fs.readFileSync(path.join(out, 'build.log'), 'utf8').match(/^.*warning:.*/gm) ?? [];
	for (const warning of warnings) {
		print(`${name}: ${warning}`);
	}

	return warnings.length === 0;
};
