import type {Results, Verdict} from '../../results/results.js';
import {describeTotals, totalsOf} from '../../results/totals.js';
import {byId, element} from './dom.js';
import {repeatLine} from './problems.js';

const marks = {passed: '✔', failed: '✘', skipped: '–'};

const subjects: Record<string, string> = {
	R1: 'Any number of tasks',
	R3: 'Yielding',
	R5: 'Order of turns',
	R7: 'One slice',
	R8: 'Rank of the class',
	S1: 'Every operation',
	S2: 'System calls',
	T1: 'Fair shares',
	T2: 'Blocking calls',
	T3: 'Slices end',
	T4: 'SCHED_OTHER still runs',
	D1: 'Rejoin after the pick',
	D2: 'Preemption pauses',
	D3: 'Meddling wins nothing',
	D4: 'Yielding',
	D5: 'No wake-up preemption',
	D6: 'Several CPUs',
	D7: 'Like SCHED_BATCH',
	D8: 'Starvation',
	D9: 'Rescue',
	D10: 'Only idle time',
	D11: 'No worse than SCHED_IDLE',
};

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
	const rank = (rule: string): number => [...Object.keys(subjects), rule].indexOf(rule);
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
			` ${subjects[rule] ?? ''} `,
			element('small', {}, `${passed}/${tests.length}`),
		),
		element(
			'ul',
			{},
			...tests.map(({title, status: own, notes, message, command, ssh}) =>
				element(
					'li',
					{},
					mark(own),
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
