import type {Results, Verdict} from '../../results/results.js';
import {describeTotals, totalsOf} from '../../results/totals.js';
import {ruleNames} from '../../rules.js';
import {byId, element, mark} from './dom.js';
import {repeatLine} from './problems.js';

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
	const rules = [...new Set(tests.flatMap(test => rulesOf(test)))].sort((a, b) => rank(a) - rank(b));
	byId('rules').replaceChildren(
		...rules.map(rule =>
			ruleBox(
				rule,
				tests.filter(test => rulesOf(test).includes(rule)),
			),
		),
	);
	const untested = Object.keys(ruleNames).filter(rule => /^\w+$/.test(rule) && !rules.includes(rule));
	byId('untested').textContent = untested.length > 0 ? `No test in this run: ${untested.join(', ')}.` : '';
	byId('verdicts').hidden = false;
};

const rulesOf = ({rule, alsoChecks = []}: Verdict): string[] => [rule, ...alsoChecks];

/** What a test can say about a rule. The first that occurs among a rule's tests gives the rule its mark. */
const outcomes = [
	{word: 'failed', status: 'failed'},
	{word: 'without a verdict', status: 'skipped'},
	{word: 'passed', status: 'passed'},
	{word: 'skipped', status: 'skipped'},
] as const;

/** The failure of another rule's test counts against this rule only if its cause names it. */
const outcomeOf = (test: Verdict, rule: string): (typeof outcomes)[number]['word'] =>
	test.status === 'failed' && ![test.rule, test.cause?.rule].includes(rule) ? 'without a verdict' : test.status;

const ruleBox = (rule: string, tests: Verdict[]): HTMLElement => {
	const counted = outcomes
		.map(outcome => ({...outcome, count: tests.filter(test => outcomeOf(test, rule) === outcome.word).length}))
		.filter(({count}) => count > 0);
	return element(
		'details',
		{'data-rule': rule},
		element(
			'summary',
			{},
			mark(counted[0]?.status ?? 'skipped'),
			element('b', {}, rule),
			` ${ruleNames[rule] ?? ''} `,
			element('small', {}, counted.map(({count, word}) => `${count} ${word}`).join(', ')),
		),
		element('ul', {}, ...tests.map(test => testItem(test, rule))),
	);
};

const testItem = ({rule, title, status, notes, message, command, ssh}: Verdict, listedUnder: string): HTMLElement =>
	element(
		'li',
		{},
		mark(status),
		rule === listedUnder ? title.slice(rule.length + 2) : title,
		...notes.map(note => element('small', {}, note)),
		...(message === undefined ? [] : [element('pre', {}, status === 'skipped' ? `Skipped: ${message}` : message)]),
		...repeatLine({command, ssh}),
	);
