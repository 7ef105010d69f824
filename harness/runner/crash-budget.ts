import {describeRule} from '../rules.js';

/**
 * Budgets are shares of the time that one test may take. So a kernel that stalls costs a run about as much as one test
 * that never ends, however it stalls.
 */
const budgets = {rule: 0.4, run: 1};

/** Even a crash that comes at once costs this much, for the report and the next guest. */
const minCost = 1 / 16;

/** Adds up what crashes, hangs and lost tasks have cost, so that the run gives up early on a kernel that has many. */
export class CrashBudget {
	readonly #byRule = new Map<string, number>();
	#total = 0;

	add(rule: string, shareOfTimeLimit: number): void {
		const cost = Math.max(minCost, shareOfTimeLimit);
		this.#byRule.set(rule, (this.#byRule.get(rule) ?? 0) + cost);
		this.#total += cost;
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
