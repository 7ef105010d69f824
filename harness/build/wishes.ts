import path from 'node:path';
import type {Tree} from '../../kernel-patch/source/tree.js';
import {defaultArchitecture} from '../../qemu/architectures/index.js';
import {filesOf} from '../system/architecture.js';
import {packaged} from '../system/paths.js';
import {readFragment, type Options} from './fragment.js';

export type Wishes = {
	/** Every requested option, the weakest first. */
	all: Options;
	/** The defaults that the user's fragments may displace, as turning off SMP displaces CPU hotplug. */
	yielding: Set<string>;
	/** A complete .config of the user's, which stands in place of the defaults. */
	whole: Options | undefined;
};

export const readWishes = async (fragments: string[], architecture = defaultArchitecture): Promise<Wishes> => {
	const readOurs = async (general: string): Promise<Options> => {
		const files = [packaged(general), ...filesOf(architecture, path.basename(general))];
		return new Map((await Promise.all(files.map(async file => readFragment(file)))).flatMap(each => [...each]));
	};

	const [defaults, guest, overlay, ...user] = await Promise.all([
		readOurs('harness/build/default.config'),
		readOurs('qemu/guest.config'),
		readOurs('harness/build/overlay.config'),
		...fragments.map(async file => readFragment(file)),
	]);
	const whole = user.findLast(options => isWhole(options));
	const asked = user.filter(options => !isWhole(options)).flatMap(options => [...options]);
	const firm: Options = new Map([...guest, ['CONFIG_SCHED_AUFAIR', 'y'], ...asked]);
	const base = whole === undefined ? defaults : new Map([...whole, ...overlay]);
	const soft = [...base].filter(([name]) => !firm.has(name));
	return {
		all: new Map([...soft, ...firm]),
		yielding: new Set(user.length > 0 ? soft.map(([name]) => name) : []),
		whole,
	};
};

// Kconfig works this one out by itself, so nobody writes it in a fragment.
const isWhole = (options: Options): boolean => options.has('CONFIG_STACKTRACE_SUPPORT');

/** With the defaults of a tree's line. */
export const wishesFor = (wishes: Wishes, {line, files}: Pick<Tree, 'line' | 'files'>): Wishes => {
	const more = wishes.whole ? [] : Object.entries(line.options).filter(([name]) => !wishes.all.has(name));
	const yielding = [
		...wishes.yielding,
		...(wishes.yielding.size > 0 ? more.map(([name]) => name) : []),
		// Someone's own AUFAIR may have no option, against S7, and can still be built and tested.
		...(files.get('init/Kconfig')?.includes('SCHED_AUFAIR') ? [] : ['CONFIG_SCHED_AUFAIR']),
	];
	return {...wishes, all: new Map([...more, ...wishes.all]), yielding: new Set(yielding)};
};

/** Offered only by this version's patch, and only with the class on. */
const rescue = 'CONFIG_SCHED_AUFAIR_RESCUE';

/** The requested options that did not reach .config. */
export const unmet = ({all}: Wishes, actual: Options): Array<{name: string; wanted: string; got: string}> =>
	[...all]
		.filter(([name]) => name !== rescue || actual.has(name))
		.map(([name, wanted]) => ({name, wanted, got: actual.get(name) ?? 'n'}))
		.filter(({wanted, got}) => wanted !== got && Number(wanted) !== Number(got));
