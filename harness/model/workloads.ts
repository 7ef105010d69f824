/** Draws workloads for userspace-tests/decisions/workload.c, and reduces one that shows a fault. */
import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';

export type Workload = {
	/** How many background tasks have each behaviour. */
	background: Record<string, number>;
	/** The foreground jobs alternately work for `work` and sleep for `gap` milliseconds. */
	work: number;
	gap: number;
	/** The call that a SCHED_OTHER client times. */
	client?: string;
	/** What is changed about the background tasks while they run. */
	change?: string;
	/** The kind of cgroup that the background tasks are in. */
	group?: string;
};

/**
 * Which of the features that some workloads need the guest has. `fairCpus` means that a CPU which stays in the kernel,
 * and so executes no `pause`, does not keep QEMU from running the others.
 */
export type Features = Record<'ioUring' | 'functionTracer' | 'freezer' | 'weights' | 'quota' | 'fairCpus', boolean>;

/** The same seed and features give the same workload. */
export const drawWorkload = (seed: number, has: Features): Workload => {
	const random = xoroshiro128plus(seed);
	// Without this, neighbouring seeds begin with related numbers.
	random.jump();
	const oneOf = <T>(choices: Array<T | false>): T => {
		const possible = choices.filter(choice => choice !== false);
		return possible[uniformInt(random, 0, possible.length - 1)] as T;
	};

	const inKernel: Array<string | false> = [
		'long-calls',
		'endless-calls',
		'maps',
		'exits',
		'execs',
		has.ioUring && 'pollers',
	];
	const behaviours = ['loops', 'writes', 'signals', 'sleeps', ...(has.fairCpus ? inKernel : [])];
	const parts = Array.from({length: oneOf([1, 2, 3, 4])}, (): [string, number] => {
		const behaviour = oneOf(behaviours);
		const many = ['loops', 'endless-calls', 'signals'].includes(behaviour);
		return [behaviour, oneOf([1, 1, 3, 10, many && 30, many && 100])];
	});
	// The background must not only sleep: while all CPUs idle, a guest without a seed follows the host's clock.
	const background = Object.fromEntries(
		parts.every(([name]) => name === 'sleeps') ? [...parts, ['loops', 1] as const] : parts,
	);
	return {
		background,
		work: oneOf([0, 3, 10, 30, 300, 300]),
		gap: oneOf([0, 0, 1, 2, 30, 200]),
		client: oneOf(['write', 'cmdline', 'stop', has.freezer && 'move', has.functionTracer && 'tracer']),
		change: oneOf([undefined, undefined, 'nice', 'policy', 'affinity', has.weights && 'cgroup']),
		group: oneOf([undefined, undefined, has.weights && 'weight', has.weights && 'apart', has.quota && 'quota']),
	};
};

/** Reduces a workload to one that still `fails`, and in which no single part can be left out or halved. */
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

/** The workload as arguments for workload.c. */
export const argumentsOf = ({background, ...rest}: Workload): Record<string, string | number> =>
	Object.fromEntries(Object.entries({...background, ...rest}).filter(([, value]) => value !== undefined));
