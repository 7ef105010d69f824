import {commandLabel, describeCause, describeTests, problemsIn, type Problem} from '../../results/causes.js';
import type {Results, Verdict} from '../../results/results.js';
import {describeRule} from '../../rules.js';
import {byId, element} from './dom.js';

/** Shows the failures, grouped by cause, and how the kernel interprets what the exercise leaves open. */
export const showProblems = ({tests, readings = {}}: Results): void => {
	const problems = problemsIn(tests);
	const neverRun = tests.filter(({notRun}) => notRun);
	const unfinished =
		neverRun.length > 0 ? [element('p', {}, `Never run, and counted as failed: ${describeTests(neverRun)}.`)] : [];
	byId('problem-list').replaceChildren(...problems.map(problem => problemBox(problem)), ...unfinished);
	byId('problems').hidden = problems.length + neverRun.length === 0;

	const lines = [
		...Object.entries(readings).map(([topic, text]) => `${topic} ${text}.`),
		...new Set(tests.flatMap(({remarks = []}) => remarks)),
	];
	byId('reading-list').replaceChildren(...lines.map(line => element('li', {}, line)));
	byId('readings').hidden = lines.length === 0;
};

const problemBox = ({cause, tests}: Problem): HTMLElement => {
	const {
		title,
		message = '',
		timeline,
		command,
		ssh,
	} = tests.find(test => test.cause?.rule === test.rule) ?? tests[0];
	const heading = cause ? [element('b', {}, describeRule(cause.rule)), `: ${cause.text}`] : [title];
	return element(
		'article',
		{},
		element('h3', {class: 'failed'}, ...heading),
		...(cause
			? [element('p', {class: 'note'}, `A likely cause. It fails ${describeTests(tests)}. From “${title}”:`)]
			: []),
		element('pre', {}, cause ? message.replace(describeCause(cause), '').trimEnd() : message),
		...repeatLine({command, ssh}),
		...(timeline ? [timelineButton(title)] : []),
	);
};

export const repeatLine = ({command, ssh}: Pick<Verdict, 'command' | 'ssh'>): HTMLElement[] =>
	command === undefined ? [] : [element('p', {class: 'note'}, commandLabel({ssh}), element('code', {}, command))];

const timelineButton = (title: string): HTMLElement => {
	const button = element('button', {}, 'Show its turns');
	button.addEventListener('click', () => {
		const select = byId<HTMLSelectElement>('trace-choice');
		select.selectedIndex = [...select.options].findIndex(({textContent}) => textContent === title);
		select.dispatchEvent(new Event('change'));
		byId('timeline').focus();
	});
	return button;
};
