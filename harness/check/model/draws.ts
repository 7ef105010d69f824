import type {Step} from '../driver.js';

/**
 * A weight that is drawn in a pick may be for the task whose turn has ended, or for the next wait of the one that is
 * picked. Any other is for the task that the step is about.
 */
export const drawTimings = ['on rejoining', 'at the pick'] as const;

export type DrawTiming = (typeof drawTimings)[number];

/** The weights that a solution has drawn and not yet used. */
export class Draws {
	readonly #byTask = new Map<number, number[]>();

	/** A task's latest draws count. If one step has several, it may take any of them. */
	add(task: number | undefined, draws: Step['draws']): void {
		if (task !== undefined && draws.length > 0) {
			this.#byTask.set(task, [...new Set(draws.map(({weight}) => weight))]);
		}
	}

	offeredTo(task: number): number[] {
		return this.#byTask.get(task) ?? [];
	}

	use(task: number): void {
		this.#byTask.delete(task);
	}
}
