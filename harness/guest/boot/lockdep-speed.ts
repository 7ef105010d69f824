import fs from 'node:fs';
import {planBoot, type BootPlan} from './plan.js';
import {findBuildArtifact} from '../kernel/build-artifacts.js';
import type {BootOptions} from './options.js';

/** The first is among a kernel's first words, but 7.3 says it too softly. The second comes when a boot has stalled. */
const signOfLockdep = /Lock dependency validator|Showing all locks held/;

/**
 * With lockdep, a counted tick leaves next to no time for anything else, and the boot can take minutes of guest time.
 * Unless the speed was chosen, such a kernel gets fast CPUs. If only its boot shows that, it begins again.
 */
export const withLockdepSpeed = async <T>(options: BootOptions, start: (plan: BootPlan) => Promise<T>): Promise<T> => {
	const plan = await planBoot(options);
	const {machine} = plan;
	if (options.fast !== undefined || machine.clock !== 'counted' || machine.gdb) {
		return start(plan);
	}

	const fast = {...plan, machine: {...machine, fast: true}};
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
		return await start({...plan, machine: {...machine, onConsole, giveUp: tooSlow.signal}});
	} catch (error) {
		if (tooSlow.signal.aborted) {
			return start(fast);
		}

		throw error;
	}
};

const isConfiguredWithLockdep = (image: string): boolean => {
	const file = findBuildArtifact(image, 'config') ?? findBuildArtifact(image, '.config');
	return (
		file !== undefined && fs.statSync(file).isFile() && /^CONFIG_LOCKDEP=y/m.test(fs.readFileSync(file, 'latin1'))
	);
};
