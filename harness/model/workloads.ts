/** Draws workloads for userspace-tests/decisions/workload.c, and reduces one that shows a fault. */
import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';

export type Workload = {
	/** How many background tasks have each behaviour. */
	background: Record<string, number>;
	/** In milliseconds: the foreground jobs work and sleep in turn. */
	work: number;
	gap: number;
	/** The call that an outsider times, what is done to the background meanwhile, and the kind of its cgroup. */
	client?: string;
	change?: string;
	group?: string;
};

/** What the kernel has, of the things that some workloads need. */
export type Features = Record<'ioUring' | 'functionTracer' | 'freezer' | 'weights' | 'quota', boolean>;

/** The same seed and features give the same workload. */
export const drawWorkload = (seed: number, has: Features): Workload => {
	const random = xoroshiro128plus(seed);
	// Without this, neighbouring seeds begin with related numbers.
	random.jump();
	const oneOf = <T>(choices: Array<T | false>): T => {
		const possible = choices.filter(choice => choice !== false);
		return possible[uniformInt(random, 0, possible.length - 1)] as T;
	};

	const behaviours = [
		'loops',
		'long-calls',
		'endless-calls',
		'writes',
		'maps',
		'signals',
		'sleeps',
		'exits',
		'execs',
	];
	const parts = Array.from({length: oneOf([1, 2, 3, 4])}, (): [string, number] => {
		const behaviour = oneOf([...behaviours, has.ioUring && 'pollers']);
		const crowd = ['loops', 'endless-calls'].includes(behaviour) && 100;
		return [behaviour, oneOf([1, 1, 3, 10, crowd])];
	});
	// While all CPUs idle, the time of a guest without a seed follows the host's clock.
	const background = Object.fromEntries(
		parts.every(([name]) => name === 'sleeps') ? [...parts, ['loops', 1] as const] : parts,
	);
	// Between visits, tasks are outsiders. Behind a SCHED_IDLE holder of their lock they would lose what the jobs gain.
	const visit = !('writes' in background) && 'visit';
	return {
		background,
		work: oneOf([0, 3, 30, 300, 300]),
		gap: oneOf([0, 0, 1, 30, 200]),
		client: oneOf(['write', 'cmdline', 'stop', has.freezer && 'move', has.functionTracer && 'tracer']),
		change: oneOf([undefined, undefined, 'nice', 'policy', visit, 'affinity', has.weights && 'cgroup']),
		group: oneOf([undefined, undefined, has.weights && 'weight', has.quota && 'quota']),
	};
};

/** A workload that still `fails`, and from which no single part can be left out or halved. */
export const shrink = async (workload: Workload, fails: (smaller: Workload) => Promise<boolean>): Promise<Workload> => {
	for (const smaller of reductionsOf(workload)) {
		if (await fails(smaller)) {
			return shrink(smaller, fails);
		}
	}

	return workload;
};

const reductionsOf = (workload: Workload): Workload[] => {
	const parts = Object.entries(workload.background);
	const withCount = (name: string, count: number): Workload => {
		const all = Object.entries({...workload.background, [name]: count});
		return {...workload, background: Object.fromEntries(all.filter(([, tasks]) => tasks > 0))};
	};

	const extras = (['change', 'group', 'client'] as const).filter(name => workload[name] !== undefined);
	return [
		...(parts.length > 1 ? parts.map(([name]) => withCount(name, 0)) : []),
		...extras.map(name => ({...workload, [name]: undefined})),
		...(workload.gap > 0 ? [{...workload, gap: 0}] : []),
		...parts.filter(([, count]) => count > 1).map(([name, count]) => withCount(name, Math.floor(count / 2))),
	];
};

/** As arguments of the guest program. */
export const argumentsOf = ({background, ...rest}: Workload): Record<string, string | number> =>
	Object.fromEntries(Object.entries({...background, ...rest}).filter(([, value]) => value !== undefined));
