export type Waiter = {pid: number; weight: number};

/** The rules for picking and ageing (R4 to R6) as they are written, with a number per task and no ring or bitmap. */
export class ModelQueue {
	/**
	 * The waiting tasks in order of arrival. That is also the order in which they reached weight 0, because no task
	 * ages while one has weight 0.
	 */
	readonly waiting: Waiter[] = [];

	add(pid: number, weight: number): void {
		this.waiting.push({pid, weight});
	}

	remove(pid: number): Waiter | undefined {
		const index = this.waiting.findIndex(waiter => waiter.pid === pid);
		return index === -1 ? undefined : this.waiting.splice(index, 1)[0];
	}

	/** The task that `pick()` would return. */
	peek(): Waiter | undefined {
		let best = this.waiting[0];
		for (const waiter of this.waiting) {
			if (best !== undefined && waiter.weight < best.weight) {
				best = waiter;
			}
		}

		return best;
	}

	pick(): Waiter | undefined {
		const picked = this.peek();
		if (picked !== undefined) {
			this.waiting.splice(this.waiting.indexOf(picked), 1);
			for (const waiter of picked.weight > 0 ? this.waiting : []) {
				waiter.weight--;
			}
		}

		return picked;
	}
}
