import fs from 'node:fs';
import {blueprintOf, type Blueprint} from './blueprint.js';
import {builtWith} from './kernel-files.js';
import type {BootOptions} from './options.js';

/** The first is among a kernel's first words, but 7.3 says it too softly. The second comes when a boot has stalled. */
const signOfLockdep = /Lock dependency validator|Showing all locks held/;

/**
 * With lockdep, a counted tick leaves next to no time for anything else, and the boot can take minutes of guest time.
 * Unless the speed was chosen, such a kernel gets fast CPUs. If only its boot shows that, it begins again.
 */
export const atFittingSpeed = async <T>(
	options: BootOptions,
	start: (blueprint: Blueprint) => Promise<T>,
): Promise<T> => {
	const blueprint = await blueprintOf(options);
	const {machine} = blueprint;
	if (options.fast !== undefined || machine.clock !== 'counted' || machine.gdb) {
		return start(blueprint);
	}

	const fast = {...blueprint, machine: {...machine, fast: true}};
	if (isConfiguredWithLockdep(machine.kernel)) {
		return start(fast);
	}

	const tooSlow = new AbortController();
	const onConsole = (line: string): void => {
		machine.onConsole?.(line);
		if (signOfLockdep.test(line)) {
			tooSlow.abort();
		}
	};

	try {
		return await start({...blueprint, machine: {...machine, onConsole, giveUp: tooSlow.signal}});
	} catch (error) {
		if (tooSlow.signal.aborted) {
			return start(fast);
		}

		throw error;
	}
};

const isConfiguredWithLockdep = (image: string): boolean => {
	const file = builtWith(image, 'config') ?? builtWith(image, '.config');
	return (
		file !== undefined && fs.statSync(file).isFile() && /^CONFIG_LOCKDEP=y/m.test(fs.readFileSync(file, 'latin1'))
	);
};
