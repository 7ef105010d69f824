import type {ExecutionContext} from 'ava';
import type {TestContext} from '../../test-case/context.js';
import type {Cause} from '../../results/results.js';

export const assertWithin = (
	t: ExecutionContext,
	what: string,
	value: number,
	lowest: number,
	highest: number,
): void => {
	const show = (figure: number): number => Number(figure.toFixed(4));
	const range = highest === Infinity ? `at least ${show(lowest)}` : `${show(lowest)} to ${show(highest)}`;
	assertNone(t, value >= lowest && value <= highest ? [] : [`${what} is ${show(value)}; it should be ${range}`]);
};

export const assertNone = (t: ExecutionContext, problems: string[]): void => {
	if (problems.length === 0) {
		t.pass();
	} else {
		t.fail(problems.join('\n'));
	}
};

/** Fails with every row for which `holds` is false. `should` says what was expected of a row. */
export const assertEach = <Row>(t: ExecutionContext, rows: Row[], should: string, holds: (row: Row) => boolean): void =>
	assertNone(
		t,
		rows.filter(row => !holds(row)).map(row => `${should}: ${JSON.stringify(row)}`),
	);

/**
 * Unless the rule `holds`, fails with the message `seen` and a likely cause. `turn` is the logged turn that shows it.
 */
export const assertRule = (
	t: ExecutionContext,
	context: TestContext,
	holds: boolean,
	{seen, cause, turn}: RuleFailure,
): void => {
	if (!holds) {
		context.setCause(cause, turn);
	}

	assertNone(t, holds ? [] : [seen]);
};

export type RuleFailure = {seen: string; cause: Cause; turn?: number};
