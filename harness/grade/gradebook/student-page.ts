import fs from 'node:fs';
import path from 'node:path';
import {faultsTable} from '../../check-tests/report.js';
import {listOf} from '../../check/functions.js';
import {describeRule} from '../../rules.js';
import type {Judgement} from '../judgement.js';
import type {RuleScore, Score} from '../score.js';
import {markup, page, type Markup} from '../../report/markup.js';
import type {Row} from './row.js';
import {describeCounts, describeMarks, describePort, describeStake, whyNotGraded, withRuleName} from './wording.js';

export const reportFile = 'results/report.html';
export const testsReportFile = 'tests.html';

/** Returns one submission's page. It is for the student, who may get `folder`, and links to nothing outside that. */
export const studentPage = (row: Row, folder: string): string => {
	const links = Object.entries({
		[reportFile]: 'Report',
		'build.log': 'Build log',
		[testsReportFile]: "The tests' output",
	})
		.filter(([file]) => fs.existsSync(path.join(folder, file)))
		.map(([file, label]) => markup`<a href="${file}">${label}</a>`);
	return pageOf(row, folder, links);
};

/** The same as a file that can be sent alone. */
export const feedbackPage = (row: Row, folder: string): string => pageOf(row, folder, []);

const pageOf = (row: Row, folder: string, links: Markup[]): string => {
	const {judgement, score, total} = row;
	const id = judgement.id === undefined ? '' : markup`<span>Id ${judgement.id}</span>`;
	const results =
		score === undefined
			? section('Not graded', [markup`<pre>${whyNotGraded(judgement)}</pre>`])
			: [
					findingsSection(judgement, score),
					functionsSection(judgement),
					warningsSection(judgement),
					pointsSection(score),
				];
	const notes = [
		describeStake(judgement, score) ?? [],
		judgement.ported ? describePort(judgement.ported) : [],
	].flat();
	return page(
		judgement.name,
		markup`
<h1>${judgement.name} <span>${total === undefined ? 'not graded' : `${total} of 100`}</span></h1>
<p class="note links">${id}${links}</p>
${notes.map(note => markup`<p class="teacher">${note}</p>`)}
${total === undefined ? '' : marksSection(row)}${results}${ownTestsSection(judgement)}
${section('The changes', diffIn(folder))}`,
	);
};

export const pointsCell = (part: RuleScore | undefined): Markup => {
	if (part === undefined || (part.isForReader && part.isOpen)) {
		return markup`<td class="points skipped" data-sort="">–</td>`;
	}

	if (part.isUntestable) {
		const {points, maxPoints} = part;
		return markup`<td class="points skipped" data-sort="${points}" title="of ${maxPoints}">(${points})</td>`;
	}

	const status = part.points === part.maxPoints ? 'passed' : 'failed';
	const style = part.isOpen ? 'not-graded' : status;
	return markup`<td class="points ${style}" title="of ${part.maxPoints}">${part.points}</td>`;
};

/** A section without contents is left out. */
const section = (title: string, contents: Markup[]): Markup =>
	contents.length > 0 ? markup`<section><h2>${title}</h2>${contents}</section>` : markup``;

const marksSection = (row: Row): Markup => {
	const {score, total} = row;
	const lines = describeMarks(row).map(line => markup`<p class="teacher">${line}</p>`);
	const isChanged = score !== undefined && score.total !== total;
	const before = isChanged ? [markup`<p class="note">Before these marks, the score was ${score.total}.</p>`] : [];
	return section('From the teacher', [...lines, ...before]);
};

const findingsSection = ({problem, causes}: Judgement, {note}: Score): Markup =>
	section(
		'What is wrong',
		[note ?? [], problem ?? [], causes].flat().map(text => markup`<pre class="failed">${withRuleName(text)}</pre>`),
	);

const verdicts = {
	right: markup`<span class="passed">right</span>`,
	wrong: markup`<span class="failed">wrong</span>`,
	unwritten: markup`<span class="failed">not written</span>`,
	unneeded: markup`<span class="passed">never called, and the rest does without it</span>`,
	open: markup`<span class="skipped">no verdict, because it was seen neither to work nor to fail</span>`,
};

const functionsSection = ({functions = [], unplaced}: Judgement): Markup => {
	const entry = (heading: Markup, {rule, explanation}: {rule?: string; explanation?: string}): Markup => {
		const broken = rule === undefined ? '' : `, under ${describeRule(rule)}`;
		const details = explanation === undefined ? '' : markup`<pre>${explanation}</pre>`;
		return markup`<div class="function">${heading}${broken}${details}</div>`;
	};

	return section('Functions', [
		...functions.map(({name, status, alternatives = [], ...fault}) => {
			const unless = alternatives.length > 0 ? ` unless ${listOf(alternatives, 'disjunction')} is mended` : '';
			return entry(markup`<code>${name}()</code>: ${verdicts[status]}${unless}`, fault);
		}),
		...(unplaced === undefined ? [] : [entry(markup`A failure that no single function explains`, unplaced)]),
	]);
};

const warningsSection = ({warnings = []}: Judgement): Markup =>
	section(
		'Warnings, which cost nothing',
		warnings.map(warning => markup`<pre>${warning}</pre>`),
	);

const ownTestsSection = ({ownTests}: Judgement): Markup =>
	section('Tests', ownTests === undefined ? [] : [faultsTable(ownTests)]);

const pointsSection = ({rules}: Score): Markup => {
	const rows = rules.map(
		part => markup`
<tr><td>${describeRule(part.rule)}</td><td>${describeCounts(part)}</td>
${pointsCell(part)}<td>${part.maxPoints}</td></tr>`,
	);
	const table = markup`<table>
<thead><tr><th>Rule</th><th>Tests</th><th>Points</th><th>Of</th></tr></thead><tbody>${rows}</tbody>
</table>`;
	const hasGaps = rules.some(({tests}) => tests.some(({notRun}) => notRun));
	const gaps = markup`<p class="note">Earlier crashes kept some tests from running. A rule's points go by those
that ran, and a rule with none earns nothing.</p>`;
	return section('Points', rules.length > 0 ? [table, ...(hasGaps ? [gaps] : [])] : []);
};

const colours: Record<string, string> = {'+': 'passed', '-': 'failed', '@': 'skipped'};

const diffIn = (folder: string): Markup[] => {
	const file = path.join(folder, 'changes.diff');
	if (!fs.existsSync(file)) {
		return [];
	}

	const lines = fs.readFileSync(file, 'utf8').split(/\r?\n/);
	const shown = lines.map(line => markup`<span class="${colours[line.charAt(0)]}">${withCarets(line)}</span>\n`);
	return [markup`<pre class="diff" tabindex="0">${shown}</pre>`];
};

/** Browsers drop a NUL and hide most other control characters, so each is written as `cat -v` would, such as ^@. */
const withCarets = (line: string): string =>
	line.replaceAll(/[^\t -\u{10FFFF}]/gu, control => `^${String.fromCodePoint(64 + control.charCodeAt(0))}`);
