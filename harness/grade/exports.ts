import {stringify} from 'csv-stringify/sync';
import type {Judgement} from './judgement.js';
import type {Row, Rubric, Score} from './rubric.js';

export const unchecked = 'S1 and S3 to S6, the structure of the code, are not checked. They need a reader.';

/** What kept a submission from its points, a line for each. */
export const findingsOf = ({problem, causes}: Judgement): string[] =>
	[...(problem === undefined ? [] : [problem]), ...causes].map(text => text.split('\n')[0] ?? '');

/** With a byte-order mark, by which Excel knows that it is UTF-8. */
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

// A spreadsheet would take these for a formula, a number or a date.
const asText = (text: string): string =>
	/^\s*[=+\-@]|^[\d\s.,:/%e-]+$|^(true|false)$/i.test(text) ? `'${text}` : text;

/** results.json as Gradescope's autograder specification has it, with a test for each rule. */
export const gradescopeResults = (judgement: Judgement, {total, rules}: Score): string => {
	const tests = rules.map(({rule, points, most, tests: own}) => {
		const failed = own.filter(({status}) => status === 'failed');
		const details = failed.slice(0, 3).map(({title, message = ''}) => `${title}\n${message}`);
		const output = [`${own.length - failed.length} of ${own.length} tests passed.`, ...details].join('\n\n');
		return {name: rule, score: points, max_score: most, output, visibility: 'visible'};
	});
	const output = [judgement.problem ?? [], judgement.causes, unchecked].flat().join('\n');
	const results = {score: total, execution_time: Math.round(judgement.seconds), output, tests};
	return `${JSON.stringify(results, undefined, '\t')}\n`;
};
