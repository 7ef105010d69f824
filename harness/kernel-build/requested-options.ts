import path from 'node:path';
import type {Tree} from '../../kernel-patch/source/tree.js';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {filesOf} from '../host/architecture.js';
import {packagePath} from '../host/paths.js';
import {readFragment, type KernelOptions} from './config-fragment.js';

export type RequestedOptions = {
	/** Every requested option, with the defaults first and those that override them last. */
	all: KernelOptions;
	/** The defaults that the user's fragments may displace, as turning off SMP displaces CPU hotplug. */
	overridable: Set<string>;
	/** A complete .config of the user's, which stands in place of the defaults. */
	fullConfig: KernelOptions | undefined;
};

export const readConfigFragments = async (
	fragments: string[],
	architecture = defaultArchitecture,
): Promise<RequestedOptions> => {
	const readOurs = async (general: string): Promise<KernelOptions> => {
		const files = [packagePath(general), ...filesOf(architecture, path.basename(general))];
		return new Map((await Promise.all(files.map(async file => readFragment(file)))).flatMap(each => [...each]));
	};

	const [defaults, guest, overlay, ...user] = await Promise.all([
		readOurs('harness/kernel-build/default.config'),
		readOurs('qemu/guest.config'),
		readOurs('harness/kernel-build/overlay.config'),
		...fragments.map(async file => readFragment(file)),
	]);
	const fullConfig = user.findLast(options => isFullConfig(options));
	const asked = user.filter(options => !isFullConfig(options)).flatMap(options => [...options]);
	const required: KernelOptions = new Map([...guest, ['CONFIG_SCHED_AUFAIR', 'y'], ...asked]);
	const base = fullConfig === undefined ? defaults : new Map([...fullConfig, ...overlay]);
	const defaulted = [...base].filter(([name]) => !required.has(name));
	return {
		all: new Map([...defaulted, ...required]),
		overridable: new Set(user.length > 0 ? defaulted.map(([name]) => name) : []),
		fullConfig,
	};
};

// Kconfig sets this option by itself, so it appears in a full .config and never in a fragment.
const isFullConfig = (options: KernelOptions): boolean => options.has('CONFIG_STACKTRACE_SUPPORT');

/** Adds the default options of the tree's kernel line. */
export const withLineDefaults = (
	requested: RequestedOptions,
	{line, files}: Pick<Tree, 'line' | 'files'>,
): RequestedOptions => {
	const more = requested.fullConfig ? [] : Object.entries(line.options).filter(([name]) => !requested.all.has(name));
	const overridable = [
		...requested.overridable,
		...(requested.overridable.size > 0 ? more.map(([name]) => name) : []),
		// A user's own AUFAIR may lack its Kconfig option. That breaks rule S7, but it can be built and tested.
		...(files.get('init/Kconfig')?.includes('SCHED_AUFAIR') ? [] : ['CONFIG_SCHED_AUFAIR']),
	];
	return {...requested, all: new Map([...more, ...requested.all]), overridable: new Set(overridable)};
};

/** This option exists only with this version's patch, and only while the class is enabled. */
const rescue = 'CONFIG_SCHED_AUFAIR_RESCUE';

/** Lists the requested options that did not reach .config. */
export const unmetOptions = (
	{all}: RequestedOptions,
	actual: KernelOptions,
): Array<{name: string; wanted: string; got: string}> =>
	[...all]
		.filter(([name]) => name !== rescue || actual.has(name))
		.map(([name, wanted]) => ({name, wanted, got: actual.get(name) ?? 'n'}))
		.filter(({wanted, got}) => wanted !== got && Number(wanted) !== Number(got));
