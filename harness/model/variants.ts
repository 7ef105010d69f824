import {uniformInt} from 'pure-rand/distribution/uniformInt';
import {xoroshiro128plus} from 'pure-rand/generator/xoroshiro128plus';
import type {Scenario} from './simulate.js';

/** How a solution differs from this project's reading of the rules. The empty variant is that reading itself. */
export type Variant = {
	/** The range from which weights are drawn, as fractions of the full range. */
	range?: [from: number, to: number];
	/** A task keeps its first weight. */
	neverRedrawn?: true;
	/** Which new arrivals go to the front of their list. */
	front?: 'all' | 'above 0';
	/** Which picks take the back of their list. */
	back?: 'at 0' | 'above 0';
	ageing?: 'none' | 'by two' | 'also at 0' | 'to the pick' | 'backwards';
	/** Tasks age unless the picked task has weight 0, even if another task has weight 0. */
	agesByPick?: true;
	search?: 'one late' | 'from list 0' | 'list 0 last' | 'highest first';
	/** Any waiting task is picked, at random. */
	lottery?: true;
	/** A task whose turn ends rejoins before the next pick, not after it. That pick skips it, or lets it compete. */
	rejoinsFirst?: 'skipped' | 'competing';
};

/** A ring of lists, which is how solutions implement the queue. It is fast, and can reproduce their mistakes. */
export class Ring {
	/** The weight that the last pick had. */
	pickedAt = 0;
	readonly #lists: number[][];
	#zero = 0;

	constructor(
		private readonly size: number,
		private readonly variant: Variant,
	) {
		this.#lists = Array.from({length: size}, () => []);
	}

	add(task: number, weight: number, atHead = false): void {
		const {front} = this.variant;
		const list = this.#list(this.#zero + weight);
		if (atHead || front === 'all' || (front === 'above 0' && weight > 0)) {
			list.unshift(task);
		} else {
			list.push(task);
		}
	}

	/** Some task other than `skip` must be waiting. */
	pick(skip: number): number {
		const index = this.#search(skip);
		const list = this.#list(index);
		this.pickedAt = (index - this.#zero + this.size) % this.size;
		const someoneAtZero = this.#list(this.#zero).length > 0;
		const fromBack = this.variant.back === (index === this.#zero ? 'at 0' : 'above 0');
		const place = fromBack ? list.findLastIndex(task => task !== skip) : Number(list[0] === skip);
		const [task = 0] = list.splice(place, 1);
		const heldBack = this.variant.agesByPick ? index === this.#zero : someoneAtZero;
		if (!heldBack || this.variant.ageing === 'also at 0') {
			this.#age(index);
		}

		return task;
	}

	#search(skip: number): number {
		const {
			size,
			variant: {search},
		} = this;
		const start = search === 'from list 0' ? 0 : this.#zero + Number(search === 'one late');
		for (let step = 0; step < size; step++) {
			const index = (start + (search === 'highest first' ? size - 1 - step : step)) % size;
			const list = this.#list(index);
			const isMissed = search === 'list 0 last' && index === 0 && start !== 0;
			if (!isMissed && (list.length > 1 || (list.length === 1 && list[0] !== skip))) {
				return index;
			}
		}

		return 0;
	}

	#age(picked: number): void {
		const {
			size,
			variant: {ageing = 'also at 0'},
		} = this;
		const step = ageing === 'to the pick' ? picked - this.#zero : steps[ageing];
		this.#zero = (this.#zero + step + size) % size;
	}

	#list(index: number): number[] {
		return this.#lists[index % this.size] ?? [];
	}
}

const steps = {none: 0, 'by two': 2, 'also at 0': 1, backwards: -1};

/** The order of turns of two or more tasks that are always ready. The empty variant gives what `simulate()` gives. */
export const simulateVariant = ({tasks, turns, weights}: Scenario, variant: Variant, seed: number): number[] => {
	const generator = xoroshiro128plus(seed);
	const [from, to] = variant.range ?? [0, 1];
	const lowest = Math.min(weights - 1, Math.round(from * weights));
	const draw = (): number => uniformInt(generator, lowest, Math.max(lowest, Math.round(to * weights) - 1));
	if (variant.lottery) {
		let last = 0;
		return Array.from({length: turns}, () => (last = (last + uniformInt(generator, 1, tasks - 1)) % tasks));
	}

	const first = Array.from({length: tasks}, draw);
	const ring = new Ring(weights, variant);
	const rejoin = (task: number): void => ring.add(task, variant.neverRedrawn ? (first[task] ?? 0) : draw());
	for (const [task, weight] of first.entries()) {
		ring.add(task, weight);
	}

	const order = [ring.pick(-1)];
	for (let last = order[0] ?? 0; order.length < turns; last = order.at(-1) ?? 0) {
		if (variant.rejoinsFirst === undefined) {
			order.push(ring.pick(-1));
			rejoin(last);
		} else {
			rejoin(last);
			order.push(ring.pick(variant.rejoinsFirst === 'skipped' ? last : -1));
		}
	}

	return order;
};
