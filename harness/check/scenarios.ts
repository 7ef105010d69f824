import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import type {Parameters} from '../../kernel-patch/parameters.js';
import {cpuCount, type Event} from './driver.js';

type Shape = {
	length: number;
	cpus: number;
	tasks: number;
	/** Most weights are below this, so that ties and weight 0 are common where it is small. */
	weightsBelow: number;
	kinds: Array<Event['kind']>;
};

const kindsWith = (frequencies: Partial<Record<Event['kind'], number>>): Shape['kinds'] =>
	Object.entries(frequencies).flatMap(([kind, count]) => Array<Event['kind']>(count).fill(kind as Event['kind']));

/**
 * The exercise leaves open when a task rejoins, and what an interruption does. So the weights are known exactly only
 * while all turns end by blocking, and least well in scenarios with every kind of event.
 */
const blocking = kindsWith({wake: 14, block: 6, leave: 1});
const expiring = kindsWith({wake: 9, ticks: 7, block: 3, leave: 1});
const all = kindsWith({wake: 7, ticks: 7, block: 2, leave: 1, yield: 2, interrupt: 1, preempt: 2, resume: 5});

/** The same scenarios for every solution. The failures of the short ones are the easiest to read. */
export const scenariosFor = (parameters: Parameters): {short: Event[][]; long: Event[][]} => {
	const {weights} = parameters;
	const short = Array.from({length: 36}, (_, index) => ({
		length: 12 + 2 * index,
		cpus: index % 7 === 6 ? 2 : 1,
		tasks: 2 + (index % 5),
		weightsBelow: [3, weights, 6][index % 3] ?? weights,
		kinds: [blocking, expiring, all, all][index % 4] ?? all,
	}));
	// The zero index has to go round the ring several times. Only a turn that ends by blocking takes no ticks.
	const length = Math.min(4000, Math.max(1000, 8 * weights));
	const long = [
		{length: 4000, cpus: 1, tasks: 8, weightsBelow: 16, kinds: blocking},
		{length: 3000, cpus: 1, tasks: 16, weightsBelow: weights, kinds: blocking},
		{length, cpus: 1, tasks: 5, weightsBelow: 12, kinds: expiring},
		{length, cpus: 1, tasks: 3, weightsBelow: weights, kinds: all},
		{length: 500, cpus: 1, tasks: 8, weightsBelow: 4, kinds: all},
		{length, cpus: cpuCount, tasks: 12, weightsBelow: 20, kinds: all},
		{length: 300, cpus: 1, tasks: 120, weightsBelow: weights, kinds: expiring},
	];
	const scenarios = [...short, ...long].map((shape, seed) => drawScenario(shape, parameters, seed));
	return {short: scenarios.slice(0, short.length), long: scenarios.slice(short.length)};
};

const drawScenario = (shape: Shape, {weights, slice}: Parameters, seed: number): Event[] => {
	const random = xoroshiro128plus(seed);
	// Without this, neighbouring seeds begin with related numbers.
	random.jump();
	const below = (limit: number): number => uniformInt(random, 0, limit - 1);
	const oneOf = <T>(choices: T[]): T => choices[below(choices.length)] as T;
	const drawWeight = (): number =>
		below(5) === 0 ? oneOf([0, weights - 1]) : below(Math.min(weights, shape.weightsBelow));
	const drawTicks = (): number => oneOf([1, 1 + below(slice), 1 + below(slice), slice, slice + 1 + below(slice)]);

	const eventOf = (kind: Event['kind'], task = below(shape.tasks)): Event => ({
		kind,
		task,
		cpu: below(shape.cpus),
		caller: below(shape.cpus),
		ticks: drawTicks(),
		weight: drawWeight(),
		// In a kernel, ticks and wake-ups can come between the need for a pick and the pick.
		defers: shape.kinds === all && below(3) === 0,
	});
	const start = Array.from({length: shape.tasks}, (_, task) => eventOf('wake', task));
	return [...start, ...Array.from({length: shape.length}, () => eventOf(oneOf(shape.kinds)))];
};
