import type {Cause} from '../results/results.js';
import {causes} from '../suite/judges/causes.js';
import {causeOfNullCall} from './null-call.js';

/** What the report of a guest's crash or hang points to. */
export const causeOfLoss = (report: string, rule: string): Cause => {
	const unwritten = /\w+\(\) is still to be written/.exec(report);
	if (unwritten) {
		return {id: 'unwritten', rule, text: `${unwritten[0]}. The comment above it says what it must do.`};
	}

	if (/IP:? +(0010:0x0\b|.*\(null\))/.test(report)) {
		return causeOfNullCall(report);
	}

	const stuckIn = /^CPU \d+ is in (\S+\(\)|the kernel)( at \S+:\d+)?/m.exec(report);
	if (stuckIn) {
		const advice = 'Look for a loop without end, a damaged list, or a lock taken twice.';
		const text = `The kernel hangs in ${stuckIn[1]}${stuckIn[2] ?? ''}. ${advice}`;
		return {id: `hang-${stuckIn[1]}`, rule, text};
	}

	const crashedIn = /(?:IP:? .*?|WARNING: .* )([\w.]+)\+0x\S+( at \S+:\d+)?/.exec(report);
	if (crashedIn) {
		const does = report.includes('printed a warning') ? 'warns' : 'crashes';
		const text = `The kernel ${does} in ${crashedIn[1]}()${crashedIn[2] ?? ''}.`;
		return {id: `crash-${crashedIn[1]}`, rule, text};
	}

	if (/^CPU \d+ runs user code[^]*does not answer/m.test(report)) {
		return {...causes.noPreemption, symptomOf: ['fair-class']};
	}

	const [summary = ''] = report.split('\n');
	return /kernel lives.*\nCPU 0 is idle[^]*: ready/.test(report)
		? causes.lostTask
		: {id: `loss-${summary}`, rule, text: summary};
};

/** A hang takes about three times as long as a crash to notice and get over. */
const costs = {crash: 1, hang: 3};
const budgets = {rule: 6, run: 24};

/** Counts lost guests, so that a kernel that fails all the time has its verdict soon. */
export class Losses {
	readonly #byRule = new Map<string, number>();
	#total = 0;

	add(rule: string, kind: keyof typeof costs): void {
		this.#byRule.set(rule, (this.#byRule.get(rule) ?? 0) + costs[kind]);
		this.#total += costs[kind];
	}

	/** Why no more tests of this rule should run, if so. */
	verdictOn(rule: string): string | undefined {
		if (this.#total >= budgets.run) {
			return 'Not run: the kernel has crashed, hung or lost a task too often.';
		}

		const isSpent = (this.#byRule.get(rule) ?? 0) >= budgets.rule;
		return isSpent
			? `Not run: the kernel has crashed, hung or lost a task too often in the tests of ${rule}.`
			: undefined;
	}
}
