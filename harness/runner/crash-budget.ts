import {describeRule} from '../rules.js';

/** Detecting a hang and recovering from it takes about three times as long as for a crash. */
const costs = {crash: 1, hang: 3};
const budgets = {rule: 6, run: 24};

/** Counts crashes and hangs, so that the run gives up early on a kernel that fails all the time. */
export class CrashBudget {
	readonly #byRule = new Map<string, number>();
	#total = 0;

	add(rule: string, kind: keyof typeof costs): void {
		this.#byRule.set(rule, (this.#byRule.get(rule) ?? 0) + costs[kind]);
		this.#total += costs[kind];
	}

	/** The reason to run no more tests of this rule, or undefined if they may go on. */
	reasonToStop(rule: string): string | undefined {
		if (this.#total >= budgets.run) {
			return 'Not run: the kernel has crashed, hung or lost a task too often.';
		}

		const isSpent = (this.#byRule.get(rule) ?? 0) >= budgets.rule;
		return isSpent
			? `Not run: the kernel has crashed, hung or lost a task too often in the tests of ${describeRule(rule)}.`
			: undefined;
	}
}
