import type {Step} from '../driver.js';

type Draw = {weight: number; step: Step};

/**
 * The weights that a solution has drawn and not yet used. It may draw a task's next weight at the pick, at the end of
 * the turn or on rejoining, so a weight is offered to every task that the step of its draw was about.
 */
export class Draws {
	/** Whether the solution calls random32() outside aufair_draw(). Any weight may then be a new one. */
	areUnknown = false;
	readonly #byTask = new Map<number, Draw[]>();
	/** The latest draw may also have been made ahead, for whichever task comes next. */
	#spare: Draw[] = [];
	#step: Step | undefined;

	add(step: Step, tasks: number[]): void {
		this.#step = step;
		this.areUnknown ||= step.randomWords > 0;
		const draws = step.draws.map(weight => ({weight, step}));
		for (const task of draws.length > 0 ? new Set(tasks) : []) {
			this.#byTask.set(task, [...(this.#byTask.get(task) ?? []), ...draws]);
		}

		this.#spare = [...this.#spare.slice(-1), ...draws];
	}

	/** The weights that may be the task's next, the latest of its own last. */
	offeredTo(task: number): number[] {
		return [...this.#spare, ...(this.#byTask.get(task) ?? [])].map(({weight}) => weight);
	}

	/** Notes that a task has taken one of these weights. Another draw of this step may be meant for its next wait. */
	use(task: number, weights: number[]): void {
		const own = this.#byTask.get(task) ?? [];
		const matching = [...new Set([...own, ...this.#spare])].filter(({weight}) => weights.includes(weight));
		const used = matching.length === 1 ? matching[0] : undefined;
		this.#spare = this.#spare.filter(draw => draw !== used);
		this.#byTask.set(
			task,
			own.filter(draw => draw.step === this.#step && draw !== used),
		);
	}
}
