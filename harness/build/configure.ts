import {rm} from 'node:fs/promises';
import path from 'node:path';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {readIfPresent, writeAtomic} from '../system/files.js';
import {formatFragment, readFragment} from './fragment.js';
import type {Kbuild} from './kbuild.js';
import {unmet, type Wishes} from './wishes.js';

/** Writes .config from the wishes, unless it was made from the same ones, and checks that each came true. */
export const configure = async (kbuild: Kbuild, wishes: Wishes, listener: Listener): Promise<void> => {
	const requested = path.join(kbuild.objects, 'requested.config');
	const stamp = path.join(kbuild.objects, 'configured');
	const text = formatFragment(wishes.all);
	if ((await readIfPresent(stamp)) !== text) {
		listener({type: 'stage', title: 'Configuring'});
		await rm(stamp, {force: true});
		await writeAtomic(requested, text);
		await kbuild.make(['KCONFIG_ALLCONFIG=requested.config', 'allnoconfig']);
		await checkConfiguration(kbuild, wishes, listener);
		await writeAtomic(stamp, text);
	}
};

export const checkConfiguration = async (kbuild: Kbuild, wishes: Wishes, listener: Listener): Promise<void> => {
	const misses = unmet(wishes, await readFragment(path.join(kbuild.objects, '.config')));
	const refused = misses.filter(({name}) => !wishes.yielding.has(name));
	if (refused.length > 0) {
		throw new InputError(
			[
				'These options did not reach .config:',
				...refused.map(({name, wanted, got}) => `  ${name}: asked for ${wanted}, got ${got}`),
				'An option is dropped when its name is unknown, a dependency is off, or another option rules it out.',
				'CONFIG_SCHED_AUFAIR rules out core scheduling, sched_ext and PREEMPT_RT.',
			].join('\n'),
		);
	}

	if (misses.length > 0) {
		listener({
			type: 'note',
			text: `Your fragments displace these defaults: ${misses.map(({name}) => name).join(', ')}`,
		});
	}
};
