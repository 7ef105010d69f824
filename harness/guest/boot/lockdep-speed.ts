import fs from 'node:fs';
import {planBoot, type BootPlan} from './plan.js';
import {findBuildArtifact} from '../kernel/build-artifacts.js';
import type {BootOptions} from './options.js';

/**
 * A kernel with lockdep prints the first message early in its boot, but 7.3 does so below the console's log level. It
 * prints the second when the boot has stalled.
 */
const signOfLockdep = /Lock dependency validator|Showing all locks held/;

/**
 * With lockdep and the counted clock, the timer tick uses up nearly all CPU time, and a boot can take minutes of guest
 * time. Unless `options.fast` is set either way, such a kernel gets fast CPUs. If only the console reveals lockdep, the
 * boot is aborted and started again.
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
		return await start({...plan, machine: {...machine, onConsole, abortBoot: tooSlow.signal}});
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
