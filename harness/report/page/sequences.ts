import type {Sequence, SequenceStep} from '../../results/sequence.js';
import {byId, element, fillSelect, mark} from './dom.js';
import {createQueuePanel} from './queue-panel.js';
import {createStepControls} from './step-controls.js';
import {scrollToCurrentRow} from './table.js';

/** Shows the chosen sequence's steps, and the queue before and after one of them. A failure opens at its wrong step. */
export const showSequences = (sequences: Sequence[]): void => {
	byId('sequence').hidden = false;
	const [before, after, right] = [createQueuePanel('before'), createQueuePanel('after'), createQueuePanel('right')];
	const select = fillSelect(
		'sequence-choice',
		sequences.map(({title}) => title),
	);
	const chosen = (): Sequence => sequences[select.selectedIndex] as Sequence;

	const controls = createStepControls(index => {
		const {steps, weights, failure, rightTitle} = chosen();
		const step = steps[index] as SequenceStep;
		const isWrong = failure !== undefined && step === steps.at(-1);
		byId('steps').querySelector('[aria-current]')?.removeAttribute('aria-current');
		byId('steps').children[index]?.setAttribute('aria-current', 'true');
		scrollToCurrentRow(byId('steps'));
		byId('explanation').textContent = isWrong ? failure : `${step.text} ${step.reason ?? ''}`.trimEnd();
		byId('explanation').className = isWrong ? 'failed' : '';
		before({title: 'Your queue before this step', view: step.before, weights});
		after({title: 'Your queue after it', view: step.after, weights, status: isWrong ? 'failed' : undefined});
		right({title: rightTitle, view: step.right?.after, weights, status: isWrong ? 'passed' : undefined});
	});

	const show = (): void => {
		const {steps, failure, rightTitle} = chosen();
		const wrong = failure === undefined ? undefined : steps.length - 1;
		const headings = ['Step', 'Your code', rightTitle ?? []].flat();
		byId('steps-heading').replaceChildren(element('tr', {}, ...headings.map(text => element('th', {}, text))));
		byId('steps').replaceChildren(
			...steps.map((step, index) => {
				const row = stepRow(step, index, index === wrong);
				row.addEventListener('click', () => controls.goTo(index));
				return row;
			}),
		);
		controls.reset(steps.length, wrong ?? 0);
	};

	select.addEventListener('change', show);
	show();
};

const stepRow = ({text, right}: SequenceStep, index: number, isWrong: boolean): HTMLElement => {
	const cell = (words: string, status: 'failed' | 'passed'): HTMLElement =>
		isWrong ? element('td', {class: status}, mark(status), words) : element('td', {}, words);
	const cells = [cell(text, 'failed'), ...(right ? [cell(right.text, 'passed')] : [])];
	return element('tr', {}, element('td', {}, `${index + 1}`), ...cells);
};
