import fs from 'node:fs';
import path from 'node:path';
import {median} from 'simple-statistics';
import {describeRule} from '../rules.js';
import {findingsOf, unchecked, withRuleName} from './exports.js';
import {markup, page, type Markup} from './html.js';
import type {Row, Rubric, RuleScore} from './rubric.js';

const report = 'results/report.html';

/** Returns the page with the table of all submissions. `folder` contains each submission's folder. */
export const indexPage = (rows: Row[], rubric: Rubric, folder: string): string => {
	const rules = Object.keys(rubric);
	const totals = rows.flatMap(({score}) => score?.total ?? []);
	const middle = totals.length > 0 ? `, median ${median(totals).toFixed(1)} of 100` : '';
	const headings = rules.map(rule => markup`<th class="rule">${describeRule(rule)}</th>`);
	return page(
		'AUFAIR grades',
		markup`
<h1>AUFAIR grades <span>${rows.length} in all${middle}</span></h1>
<p class="note">${unchecked} A dash is a rule that was not tested; the others then count for more.
<a href="grades.csv">grades.csv</a></p>
<section class="wide" tabindex="0"><table>
<thead><tr><th>Submission</th><th>Score</th>${headings}<th class="findings">Findings</th><th></th></tr></thead>
<tbody>${rows.map(row => tableRow(row, rules, folder))}</tbody>
</table></section>`,
	);
};

const tableRow = ({slug, judgement, score}: Row, rules: string[], folder: string): Markup => {
	const points = rules.map(name => pointsCell(score?.rules.find(({rule}) => rule === name)));
	const findings = findingsOf(judgement).map(line => markup`<p>${withRuleName(line)}</p>`);
	const link = fs.existsSync(path.join(folder, slug, report)) ? markup`<a href="${slug}/${report}">Report</a>` : '';
	return markup`
<tr><td><a href="${slug}/index.html">${judgement.name}</a></td><td><b>${score?.total ?? '–'}</b></td>
${points}<td class="findings">${findings}</td><td>${link}</td></tr>`;
};

const pointsCell = (score: RuleScore | undefined): Markup => {
	const status = score?.points === score?.maxPoints ? 'passed' : 'failed';
	return score === undefined
		? markup`<td class="skipped">–</td>`
		: markup`<td class="${status}">${score.points}</td>`;
};

/** Returns the page with one submission's points, findings and diff. `folder` is that submission's folder. */
export const submissionPage = ({judgement, score}: Row, folder: string): string => {
	const {name, problem, causes} = judgement;
	const files = {[report]: 'Report', 'build.log': 'Build log', 'gradescope.json': 'For Gradescope'};
	const links = Object.entries(files)
		.filter(([file]) => (file === 'gradescope.json' ? score : fs.existsSync(path.join(folder, file))))
		.map(([file, label]) => markup` · <a href="${file}">${label}</a>`);
	const findings = [problem ?? [], causes]
		.flat()
		.map(text => markup`<pre class="failed">${withRuleName(text)}</pre>`);
	return page(
		name,
		markup`
<h1>${name} <span>${score === undefined ? 'not judged' : `${score.total} of 100`}</span></h1>
<p class="note"><a href="../index.html">All grades</a>${links}</p>
${findings.length > 0 ? markup`<section><h2>What is wrong</h2>${findings}</section>` : ''}
${score && score.rules.length > 0 ? pointsTable(score.rules) : ''}
<section><h2>For a reader</h2><p>${unchecked}</p>${diffIn(folder)}</section>`,
	);
};

const pointsTable = (rules: RuleScore[]): Markup => {
	const rows = rules.map(score => {
		const passed = `${score.tests.filter(({status}) => status === 'passed').length} of ${score.tests.length}`;
		const rule = describeRule(score.rule);
		return markup`<tr><td>${rule}</td><td>${passed}</td>${pointsCell(score)}<td>${score.maxPoints}</td></tr>`;
	});
	return markup`
<section><table>
<thead><tr><th>Rule</th><th>Tests passed</th><th>Points</th><th>Of</th></tr></thead><tbody>${rows}</tbody>
</table></section>`;
};

const colours: Record<string, string> = {'+': 'passed', '-': 'failed', '@': 'skipped'};

const diffIn = (folder: string): Markup => {
	const file = path.join(folder, 'changes.diff');
	if (!fs.existsSync(file)) {
		return markup`<p class="note">There is no source to show.</p>`;
	}

	const lines = fs.readFileSync(file, 'utf8').split('\n');
	const shown = lines.map(line => markup`<span class="${colours[line.charAt(0)]}">${line}</span>\n`);
	return markup`<pre class="diff" tabindex="0">${shown}</pre>`;
};
