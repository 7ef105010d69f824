import {packaged} from '../system/paths.js';
import {readFragment, type Options} from './fragment.js';

export type Wishes = {
	/** Every requested option, the weakest first. */
	all: Options;
	/** The defaults that the user's fragments may displace, as turning off SMP displaces CPU hotplug. */
	yielding: Set<string>;
};

export const readWishes = async (fragments: string[]): Promise<Wishes> => {
	const [defaults, guest, ...user] = await Promise.all([
		readFragment(packaged('harness/build/default.config')),
		readFragment(packaged('qemu/guest.config')),
		...fragments.map(async file => readFragment(file)),
	]);
	const firm: Options = new Map([...guest, ['CONFIG_SCHED_AUFAIR', 'y'], ...user.flatMap(options => [...options])]);
	const soft = [...defaults].filter(([name]) => !firm.has(name));
	return {all: new Map([...soft, ...firm]), yielding: new Set(user.length > 0 ? soft.map(([name]) => name) : [])};
};

/** Offered only by this version's patch, and only with the class on. */
const rescue = 'CONFIG_SCHED_AUFAIR_RESCUE';

/** The requested options that did not reach .config. */
export const unmet = ({all}: Wishes, actual: Options): Array<{name: string; wanted: string; got: string}> =>
	[...all]
		.filter(([name]) => name !== rescue || actual.has(name))
		.map(([name, wanted]) => ({name, wanted, got: actual.get(name) ?? 'n'}))
		.filter(({wanted, got}) => wanted !== got && Number(wanted) !== Number(got));
