/** Writes the results.json of Gradescope's autograder specification. */
import {describeRule} from '../../rules.js';
import {functionsRule, testsRule, type Rubric} from '../rubric.js';
import type {RuleScore} from '../score.js';
import {rounded} from './marks/mark.js';
import type {Row} from './row.js';
import {
	describeCounts,
	describeMarks,
	describePort,
	describeStake,
	needsReader,
	notesOn,
	whyNotGraded,
	withRuleName,
} from './wording.js';

type Test = {name: string; score?: number; max_score?: number; output: string; isHidden: boolean};

/**
 * Returns gradescope.json, with a test for each rule. Gradescope has no way to say "not graded". So a wrong upload gets
 * 0 with the reason, and any other row without a total has no such file. Gradescope keeps the total from students for
 * as long as any test is hidden.
 */
export const gradescopeResults = (row: Row, {hidden}: Rubric): string | undefined => {
	const {forStudent} = row.judgement;
	if (row.total === undefined) {
		return forStudent && jsonOf({score: 0, output: `Not graded. ${forStudent}`, output_format: 'text'});
	}

	const hasSecrets = hidden.length > 0;
	const {output, tests} = hasSecrets ? withSecrets(row, hidden) : inTheOpen(row);
	const results = {
		score: row.total,
		execution_time: Math.round(row.judgement.seconds),
		output,
		output_format: 'text',
		test_output_format: 'text',
		test_name_format: 'text',
		tests: [...tests, ...marksTest(row, row.total, hasSecrets)].map(({isHidden, ...test}) => ({
			...test,
			name_format: 'text',
			output_format: 'text',
			visibility: isHidden ? 'after_published' : 'visible',
		})),
	};
	return jsonOf(results);
};

const jsonOf = (results: unknown): string => `${JSON.stringify(results, undefined, '\t')}\n`;

type Feedback = {output: string; tests: Test[]};

const inTheOpen = (row: Row): Feedback => ({
	output: summaryOf(row),
	tests: (row.score?.rules ?? []).map(part => testOf(part, explain(part), false)),
});

/**
 * A cause or a failure's message may speak of any rule. So a visible test has only its counts and the titles of its
 * failures, and all explanations wait in a hidden test.
 */
const withSecrets = (row: Row, hidden: string[]): Feedback => {
	const {problem, tests} = row.judgement;
	const parts = row.score?.rules ?? [];
	const isHidden = ({rule}: RuleScore): boolean => hidden.includes(rule);
	const visibleFailures = parts.filter(part => !isHidden(part) && failuresOf(part).length > 0);
	const explanations = [summaryOf(row), ...visibleFailures.map(part => explain(part))].join('\n\n');
	// What kept the kernel from running at all, such as a compiler's error, is no result of a test.
	const obstacle = row.score !== undefined && tests.every(({rule}) => rule === 'S7') ? problem : undefined;
	const reader = row.score?.atStake ? needsReader(row.score) : [];
	return {
		output: [obstacle ?? [], reader, 'Some results, and all explanations, appear once grades are published.']
			.flat()
			.join('\n'),
		tests: [
			...parts.map(part => testOf(part, isHidden(part) ? explain(part) : outline(part), isHidden(part))),
			{name: 'Explanations', output: explanations, isHidden: true},
		],
	};
};

const testOf = ({rule, points, maxPoints}: RuleScore, output: string, isHidden: boolean): Test => ({
	name: rule,
	score: points,
	max_score: maxPoints,
	output,
	isHidden,
});

const marksTest = (row: Row, total: number, isHidden: boolean): Test[] => {
	const score = rounded(total - (row.score?.total ?? 0));
	const output = describeMarks(row).join('\n');
	return output === '' ? [] : [{name: 'Marks', score, output, isHidden}];
};

const summaryOf = ({judgement, score}: Row): string => {
	if (score === undefined) {
		return `The teacher set this score. ${whyNotGraded(judgement)}`;
	}

	const causes = judgement.causes.map(cause => withRuleName(cause));
	const {problem, ported, warnings = [], ownTests} = judgement;
	const notes = [describeStake(judgement, score), ported && describePort(ported), score.note, problem];
	return [...notes, ...causes, ...warnings, ...notesOn(ownTests)].filter(Boolean).join('\n');
};

/** A rule's tests tend to fail for one reason, whereas each function and each fault has its own. */
const failuresOf = ({rule, tests}: RuleScore): RuleScore['tests'] =>
	tests
		.filter(({status, notRun}) => status === 'failed' && !notRun)
		.slice(0, [functionsRule, testsRule].includes(rule) ? undefined : 3);

const headingOf = (part: RuleScore): string => `${describeRule(part.rule)}: ${describeCounts(part)}.`;

const outline = (part: RuleScore): string =>
	[headingOf(part), ...failuresOf(part).map(({title}) => `Failed: ${title}`)].join('\n');

const explain = (part: RuleScore): string =>
	[headingOf(part), ...failuresOf(part).map(({title, message = ''}) => `Failed: ${title}\n${message}`)].join('\n\n');
