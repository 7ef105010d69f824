import type {Results, Verdict} from '../../results/results.js';
import {describeTotals, totalsOf} from '../../results/totals.js';
import {ruleNames} from '../../rules.js';
import {byId, element} from './dom.js';
import {repeatLine} from './problems.js';

const marks = {passed: '✔', failed: '✘', skipped: '–'};

export const showVerdicts = ({tests, kernel, configuration, seconds, command, abort}: Results): void => {
	const totals = totalsOf(tests);
	byId('totals').replaceChildren(
		element('span', {class: totals.failed > 0 || abort ? 'failed' : 'passed'}, describeTotals(totals)),
	);
	byId('about').textContent =
		`Linux ${kernel.release}${kernel.architecture ? ` on ${kernel.architecture}` : ''}` +
		` · policy ${configuration.policy} · ${configuration.weights} weights` +
		` · slice of ${configuration.slice} ticks · HZ=${configuration.hz ?? '?'} · ${seconds.toFixed(0)} s`;
	byId('command').textContent = command;
	byId('abort').textContent = abort ?? '';
	byId('abort').hidden = abort === undefined;
	const rank = (rule: string): number => [...Object.keys(ruleNames), rule].indexOf(rule);
	const rules = [...new Set(tests.map(({rule}) => rule))].sort((a, b) => rank(a) - rank(b));
	byId('rules').replaceChildren(
		...rules.map(rule =>
			ruleBox(
				rule,
				tests.filter(test => test.rule === rule),
			),
		),
	);
	byId('verdicts').hidden = false;
};

const ruleBox = (rule: string, tests: Verdict[]): HTMLElement => {
	const {passed, failed} = totalsOf(tests);
	const best = passed > 0 ? 'passed' : 'skipped';
	const status = failed > 0 ? 'failed' : best;
	return element(
		'details',
		{'data-rule': rule},
		element(
			'summary',
			{},
			mark(status),
			element('b', {}, rule),
			` ${ruleNames[rule] ?? ''} `,
			element('small', {}, `${passed}/${tests.length}`),
		),
		element(
			'ul',
			{},
			...tests.map(({title, status: testStatus, notes, message, command, ssh}) =>
				element(
					'li',
					{},
					mark(testStatus),
					title.slice(rule.length + 2),
					...notes.map(note => element('small', {}, note)),
					...(message === undefined ? [] : [element('pre', {}, message)]),
					...repeatLine({command, ssh}),
				),
			),
		),
	);
};

const mark = (status: Verdict['status']): HTMLElement =>
	element('span', {class: `mark ${status}`, role: 'img', 'aria-label': status}, marks[status]);
