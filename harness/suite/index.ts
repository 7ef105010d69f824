import {InputError, messageOf} from '../errors.js';
import {titleOf, type GuestCase} from '../test-case/definition.js';
import type {Selection} from '../test-case/settings.js';
import {cpuCases} from './decisions/cpus.js';
import {policyCases} from './decisions/policy.js';
import {quotaCases} from './decisions/quotas.js';
import {rescueCases} from './decisions/rescue.js';
import {higherClassCases} from './decisions/higher-classes.js';
import {turnCases} from './decisions/turns.js';
import {workloadCases} from './decisions/workloads.js';
import {accountingCases} from './kernel/accounting.js';
import {classCases} from './kernel/classes.js';
import {debugCases} from './kernel/debug.js';
import {stressCases} from './kernel/stress.js';
import {replayCases} from './replay/traces.js';
import {blockingCases} from './rules/blocking.js';
import {fairnessCases, fairnessJudgeCases} from './rules/fairness.js';
import {classOperationCases} from './rules/class-operations.js';
import {systemCallCases} from './rules/system-calls.js';
import {orderCases} from './rules/order.js';
import {rankCases} from './rules/class-rank.js';
import {pickCostCase} from './rules/pick-cost.js';
import {sliceCases} from './rules/slices.js';

/** The tests that any solution must pass. Tests that find a cause come before those that show its symptoms. */
const exerciseCases = [
	...systemCallCases,
	...rankCases,
	...sliceCases,
	...orderCases,
	pickCostCase,
	...fairnessCases,
	...classOperationCases,
	...blockingCases,
].map((entry): GuestCase => ({...entry, exercise: true}));

/** The tests of this project's own decisions, and of how its class works with the rest of the kernel. */
const projectCases = [
	...fairnessJudgeCases,
	...turnCases,
	...policyCases,
	...rescueCases,
	...quotaCases,
	...classCases,
	...accountingCases,
	...debugCases,
	...replayCases,
	...cpuCases,
	...higherClassCases,
	...workloadCases,
	...stressCases,
];

export const selectCases = (selection: Selection): GuestCase[] => {
	const patterns = selection.match.map(pattern => compile(pattern));
	const cases = [...exerciseCases, ...(selection.rules ? [] : projectCases)].filter(
		entry => patterns.length === 0 || patterns.some(pattern => pattern.test(titleOf(entry))),
	);
	if (cases.length === 0) {
		const list = `aufair test --list${selection.rules ? ' --rules' : ''}`;
		throw new InputError(`No test matches ${selection.match.join(' or ')}. \`${list}\` shows the titles.`);
	}

	return cases;
};

const compile = (pattern: string): RegExp => {
	try {
		return new RegExp(pattern, 'i');
	} catch (error) {
		throw new InputError(`--match takes a regular expression. ${messageOf(error)}`);
	}
};
