import {stringify} from 'csv-stringify/sync';
import {describeRule} from '../rules.js';
import type {Judgement} from './judgement.js';
import type {Row, Rubric, Score} from './rubric.js';

export const unchecked = 'S1 and S3 to S6, the structure of the code, are not checked. They need a reader.';

/** Returns one line for each problem that cost a submission points. */
export const findingsOf = ({problem, causes}: Judgement): string[] =>
	[...(problem === undefined ? [] : [problem]), ...causes].map(text => text.split('\n')[0] ?? '');

/** Causes and test titles start with a rule's code, as in "R7: ...". This puts the rule's name before the code. */
export const withRuleName = (text: string): string =>
	text.replace(/^[RSTD]\d+(?: to [RSTD]\d+)?(?=: )/, rule => describeRule(rule));

/** Returns grades.csv. It starts with a byte-order mark, by which Excel knows that it is UTF-8. */
export const gradesCsv = (rows: Row[], rubric: Rubric): string => {
	const rules = Object.keys(rubric);
	const records = rows.map(({slug, judgement, score}) => [
		asText(judgement.name),
		score?.total,
		...rules.map(name => score?.rules.find(({rule}) => rule === name)?.points),
		judgement.kind,
		asText(findingsOf(judgement).join(' ')),
		slug,
	]);
	const heading = ['name', 'score', ...rules, 'kind', 'findings', 'folder'];
	// In quotes, a name is also safe where the separator is a semicolon.
	return stringify([heading, ...records], {bom: true, record_delimiter: 'windows', quoted_string: true});
};

// Puts an apostrophe before text that a spreadsheet would take for a formula, a number or a date.
const asText = (text: string): string =>
	/^\s*[=+\-@]|^[\d\s.,:/%e-]+$|^(true|false)$/i.test(text) ? `'${text}` : text;

/** Returns gradescope.json: the results.json of Gradescope's autograder specification, with a test for each rule. */
export const gradescopeResults = (judgement: Judgement, {total, rules}: Score): string => {
	const tests = rules.map(({rule, points, maxPoints, tests: ruleTests}) => {
		const failed = ruleTests.filter(({status}) => status === 'failed');
		const details = failed.slice(0, 3).map(({title, message = ''}) => `${title}\n${message}`);
		const passed = ruleTests.length - failed.length;
		const summary = `${describeRule(rule)}: ${passed} of ${ruleTests.length} tests passed.`;
		const output = [summary, ...details].join('\n\n');
		return {name: rule, score: points, max_score: maxPoints, output, visibility: 'visible'};
	});
	const causes = judgement.causes.map(cause => withRuleName(cause));
	const output = [judgement.problem ?? [], causes, unchecked].flat().join('\n');
	const results = {score: total, execution_time: Math.round(judgement.seconds), output, tests};
	return `${JSON.stringify(results, undefined, '\t')}\n`;
};
