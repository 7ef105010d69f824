import fs from 'node:fs';
import {createRequire} from 'node:module';
import path from 'node:path';
import {median} from 'simple-statistics';
import {describeRule} from '../../rules.js';
import {columnsOf, type Rubric} from '../rubric.js';
import {maximaOf} from '../score.js';
import {markup, page, type Markup} from '../../report/markup.js';
import type {Row} from './row.js';
import {describeSettings, type Settings} from './settings.js';
import {pointsCell, reportFile} from './student-page.js';
import {describeMarks, notesForTeacher, withRuleName} from './wording.js';

/** Returns the teacher's page, with the table of all submissions. `folder` contains each submission's folder. */
export const tablePage = (rows: Row[], rubric: Rubric, settings: Settings, folder: string): string => {
	const rules = columnsOf(rubric);
	const headings = maximaOf(rubric).map(
		({rule, maxPoints}) =>
			markup`<th class="rule"><span>${describeRule(rule)}</span><small>${maxPoints}</small></th>`,
	);
	return page(
		'AUFAIR grades',
		markup`
<h1>AUFAIR grades <span>${summaryOf(rows)}</span></h1>
<p class="note">${describeSettings(settings)}</p>
<p class="note">Each heading has its maximum, and sorts the table. Points in brackets are for a part that cannot be
tested, and earns the same share as the guest's tests. Only a reader can judge the file's name (S1), and S3 to S6
where Functions is in brackets.
<a href="grades.csv">grades.csv</a></p>
<section class="wide" tabindex="0"><table class="sortable asc n-last">
<thead><tr><th>Submission</th><th>Score<small>100</small></th>${headings}
<th class="findings">Findings and marks</th><th class="no-sort"></th></tr></thead>
<tbody>${rows.map(row => tableRow(row, rules, folder))}</tbody>
</table></section>`,
		fs.readFileSync(createRequire(import.meta.url).resolve('sortable-tablesort/dist/sortable.auto.min.js'), 'utf8'),
	);
};

const summaryOf = (rows: Row[]): string => {
	const totals = rows.flatMap(({total}) => total ?? []);
	const forReader = rows.filter(({score}) => score?.atStake).length;
	const parts = [
		`${rows.length} in all`,
		totals.length < rows.length ? `${rows.length - totals.length} not graded` : [],
		forReader > 0 ? `${forReader} for a reader` : [],
		totals.length > 0 ? `median ${median(totals).toFixed(1)} of 100` : [],
	];
	return parts.flat().join(', ');
};

const tableRow = (row: Row, rules: string[], folder: string): Markup => {
	const {slug, judgement, score} = row;
	const id = judgement.id === undefined ? '' : markup`<small>${judgement.id}</small>`;
	const findings = notesForTeacher(row);
	const notes = [
		...findings.map(line => markup`<p>${withRuleName(line)}</p>`),
		...describeMarks(row).map(line => markup`<p class="teacher">${line}</p>`),
	];
	const points = rules.map(name => pointsCell(score?.rules.find(({rule}) => rule === name)));
	const hasReport = fs.existsSync(path.join(folder, slug, reportFile));
	const link = hasReport ? markup`<a href="${slug}/${reportFile}">Report</a>` : '';
	return markup`
<tr><td><a href="${slug}/index.html">${judgement.name}</a>${id}</td>${totalCell(row)}
${points}<td class="findings">${notes}</td><td>${link}</td></tr>`;
};

const totalCell = ({score, total}: Row): Markup => {
	if (total === undefined) {
		return markup`<td class="total not-graded" data-sort="">not graded</td>`;
	}

	const before = score === undefined || score.total === total ? '' : markup`<small>was ${score.total}</small>`;
	const stake = score?.atStake ? markup`<small class="not-graded">${score.atStake} at stake</small>` : '';
	return markup`<td class="total" data-sort="${total}"><b>${total}</b>${before}${stake}</td>`;
};
