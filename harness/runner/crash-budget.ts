/** A hang takes about three times as long as a crash to notice and get over. */
const costs = {crash: 1, hang: 3};
const budgets = {rule: 6, run: 24};

/** Counts lost guests, so that a kernel that fails all the time has its verdict soon. */
export class CrashBudget {
	readonly #byRule = new Map<string, number>();
	#total = 0;

	add(rule: string, kind: keyof typeof costs): void {
		this.#byRule.set(rule, (this.#byRule.get(rule) ?? 0) + costs[kind]);
		this.#total += costs[kind];
	}

	/** Why no more tests of this rule should run, if so. */
	reasonToStop(rule: string): string | undefined {
		if (this.#total >= budgets.run) {
			return 'Not run: the kernel has crashed, hung or lost a task too often.';
		}

		const isSpent = (this.#byRule.get(rule) ?? 0) >= budgets.rule;
		return isSpent
			? `Not run: the kernel has crashed, hung or lost a task too often in the tests of ${rule}.`
			: undefined;
	}
}
