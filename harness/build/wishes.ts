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

export const readWishes = async (fragments: string[]): Promise<Wishes> => {
	const [defaults, guest, overlay, ...user] = await Promise.all([
		readFragment(packaged('harness/build/default.config')),
		readFragment(packaged('qemu/guest.config')),
		readFragment(packaged('harness/build/overlay.config')),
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

/** Someone's own AUFAIR may have no option, against S7, and can still be built and tested. */
export const wishesFor = (wishes: Wishes, files: ReadonlyMap<string, string>): Wishes =>
	files.get('init/Kconfig')?.includes('SCHED_AUFAIR')
		? wishes
		: {...wishes, yielding: new Set([...wishes.yielding, 'CONFIG_SCHED_AUFAIR'])};

/** Offered only by this version's patch, and only with the class on. */
const rescue = 'CONFIG_SCHED_AUFAIR_RESCUE';

/** The requested options that did not reach .config. */
export const unmet = ({all}: Wishes, actual: Options): Array<{name: string; wanted: string; got: string}> =>
	[...all]
		.filter(([name]) => name !== rescue || actual.has(name))
		.map(([name, wanted]) => ({name, wanted, got: actual.get(name) ?? 'n'}))
		.filter(({wanted, got}) => wanted !== got && Number(wanted) !== Number(got));
