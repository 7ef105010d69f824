import {rm} from 'node:fs/promises';
import path from 'node:path';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {readIfPresent, writeAtomic} from '../host/files.js';
import {formatFragment, readFragment, type KernelOptions} from './config-fragment.js';
import type {Kbuild} from './kbuild.js';
import {unmetOptions, type RequestedOptions} from './requested-options.js';

/** Writes .config from the requested options, and checks that each reached it. Skips both if they are unchanged. */
export const configure = async (
	kbuild: Kbuild,
	requested: RequestedOptions,
	listener: Listener,
	always = false,
): Promise<void> => {
	const fragmentFile = path.join(kbuild.objects, 'requested.config');
	const stamp = path.join(kbuild.objects, 'configured');
	const text = formatFragment(requested.all);
	if (always || (await readIfPresent(stamp)) !== text) {
		listener({type: 'stage', title: 'Configuring'});
		await rm(stamp, {force: true});
		await writeAtomic(fragmentFile, text);
		// An option that the user's full .config does not mention is new to it, and takes its default.
		await kbuild.make([
			'KCONFIG_ALLCONFIG=requested.config',
			requested.fullConfig ? 'alldefconfig' : 'allnoconfig',
		]);
		await checkConfiguration(kbuild, requested, listener);
		await writeAtomic(stamp, text);
	}
};

/**
 * Deletes the objects if they were built for another architecture. None of them can be reused, and kbuild would keep
 * some of the generated headers.
 */
export const dropOtherArchitecture = async ({objects}: Kbuild, name: string): Promise<void> => {
	const [, earlier = name] =
		/^# Linux\/(\S+) /m.exec((await readIfPresent(path.join(objects, '.config'))) ?? '') ?? [];
	if (earlier !== name) {
		await rm(objects, {recursive: true});
	}
};

export const checkConfiguration = async (
	kbuild: Kbuild,
	requested: RequestedOptions,
	listener: Listener,
): Promise<void> => {
	const actual = await readFragment(path.join(kbuild.objects, '.config'));
	const misses = unmetOptions(requested, actual);
	const refused = misses.filter(({name}) => !requested.overridable.has(name));
	if (refused.length > 0) {
		throw new InputError(
			[
				'These options did not reach .config:',
				...refused.map(({name, wanted, got}) => `  ${name}: asked for ${wanted}, got ${got}`),
				'An option is dropped when its name is unknown, a dependency is off, or another option rules it out.',
				'CONFIG_SCHED_AUFAIR rules out core scheduling, sched_ext, PREEMPT_RT and proxy execution.',
			].join('\n'),
		);
	}

	if (requested.fullConfig !== undefined) {
		noteChanges(requested.fullConfig, actual, listener);
	} else if (misses.length > 0) {
		listener({
			type: 'note',
			text: `Your tree or your fragments displace these defaults: ${misses.map(({name}) => name).join(', ')}`,
		});
	}
};

// Options that describe the compiler differ from machine to machine, so the note leaves them out.
const noteChanges = (fullConfig: KernelOptions, actual: KernelOptions, listener: Listener): void => {
	const changed = [...fullConfig]
		.filter(([name, value]) => (actual.get(name) ?? 'n') !== value)
		.map(([name]) => name)
		.filter(name => !/^CONFIG_(CC|AS|LD|GCC|CLANG|LLD|RUSTC|PAHOLE|TOOLS)_/.test(name));
	if (changed.length > 0) {
		const more = changed.length > 12 ? ` and ${changed.length - 12} more` : '';
		const names = changed.slice(0, 12).join(', ') + more;
		listener({type: 'note', text: `For the guest, the class and this tree, your .config changes in ${names}`});
	}
};
