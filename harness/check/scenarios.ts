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
};

/** The same scenarios for every solution. The short ones come first, because their failures are easiest to read. */
export const scenariosFor = (parameters: Parameters): Event[][] => {
	const {weights} = parameters;
	const short = Array.from({length: 36}, (_, index) => ({
		length: 12 + 2 * index,
		cpus: index % 4 === 3 ? 2 : 1,
		tasks: 2 + (index % 5),
		weightsBelow: [3, weights, 6][index % 3] ?? weights,
	}));
	// The zero index has to go round the ring several times.
	const length = Math.min(4000, Math.max(1200, 8 * weights));
	const long = [
		{length, cpus: 1, tasks: 3, weightsBelow: weights},
		{length, cpus: 1, tasks: 8, weightsBelow: weights},
		{length: 500, cpus: 1, tasks: 12, weightsBelow: 4},
		{length, cpus: cpuCount, tasks: 12, weightsBelow: weights},
		{length: 400, cpus: 1, tasks: 120, weightsBelow: weights},
	];
	return [...short, ...long].map((shape, seed) => drawScenario(shape, parameters, seed));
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
		ticks: drawTicks(),
		weight: drawWeight(),
	});
	const start = Array.from({length: shape.tasks}, (_, task) => eventOf('wake', task));
	return [...start, ...Array.from({length: shape.length}, () => eventOf(oneOf(kinds)))];
};

const frequencies = {wake: 7, ticks: 6, block: 2, leave: 1, yield: 2, preempt: 1, 'preempt-next': 1, resume: 5};

const kinds = Object.entries(frequencies).flatMap(([kind, count]) => Array<Event['kind']>(count).fill(kind as never));
