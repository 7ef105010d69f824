import {markup, page, type Markup} from '../report/markup.js';
import {describeRule} from '../rules.js';
import {describeRight, faults, type Fault} from './kernels.js';
import type {Run} from './run.js';
import type {Trial} from './trials.js';
import {describeFault, describeTestsScore, type TestsVerdict} from './verdict.js';

const colours = {caught: 'passed', endless: 'not-graded', 'no verdict': 'skipped', missed: 'failed'};

export const faultsTable = (verdict: TestsVerdict): Markup => {
	const rows = verdict.faults.map(
		fault => markup`
<tr><td>${describeRule(fault.demand)}</td><td>${fault.text}</td>
<td class="${colours[fault.status]}">${describeFault(fault)}</td></tr>`,
	);
	return markup`<table class="words">
<thead><tr><th>Demand</th><th>Fault</th><th>Caught by</th></tr></thead><tbody>${rows}</tbody>
</table>${verdict.notes.map(note => markup`<pre>${note}</pre>`)}`;
};

/** Returns the page with the table of faults, and each test's output on a right kernel beside that on a faulty one. */
export const testsReport = (verdict: TestsVerdict, trials: Trial[], errors: Map<string, string>): string =>
	page(
		'AUFAIR tests',
		markup`
<h1>The tests <span>${describeTestsScore(verdict)}</span></h1>
<p class="note">A test catches a fault if it passes on every right kernel and fails on that one. Once a fault is caught,
other tests need not run on it.</p>
<section>${faultsTable(verdict)}</section>
${faults.map((fault, index) => faultSection(fault, trials, verdict.faults[index]?.status === 'no verdict'))}
${trials.map(trial => rightSection(trial))}
${[...errors].map(([name, text]) => markup`<section><h2>${name} does not compile</h2><pre>${text}</pre></section>`)}`,
	);

const outcomeOf = ({status, reason}: Run): string => (status === 'passed' ? 'passes' : reason);

const outputOf = (run: Run | undefined): Markup => markup`<pre tabindex="0">${run?.output || '(no output)'}</pre>`;

const faultSection = (fault: Fault, trials: Trial[], isOpen: boolean): Markup => {
	const pairs = trials.flatMap(({test, right: [right], faulty}) => {
		const run = faulty.get(fault);
		return run === undefined
			? []
			: markup`
<details ${isOpen ? 'open' : ''}><summary><code>${test.name}</code> ${outcomeOf(run)}</summary><div class="pair">
<div><small>Right kernel</small>${outputOf(right?.run)}</div><div><small>With the fault</small>${outputOf(run)}</div>
</div></details>`;
	});
	return pairs.length === 0 ? markup`` : markup`<section><h2>${fault.demand}: ${fault.text}</h2>${pairs}</section>`;
};

const rightSection = ({test, right}: Trial): Markup => {
	const runs = right.map(
		({kernel, run}) => markup`
<details ${run.status === 'passed' ? '' : 'open'}><summary>On ${describeRight(kernel)}, it ${outcomeOf(run)}</summary>
${outputOf(run)}</details>`,
	);
	const unneeded = right.length === 0 ? markup`<p class="note">It was not needed, and did not run.</p>` : '';
	return markup`<section><h2><code>${test.name}</code> on the right kernels</h2>${runs}${unneeded}</section>`;
};
