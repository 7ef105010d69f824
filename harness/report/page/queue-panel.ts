import type {QueueView} from '../../results/sequence.js';
import {createChart} from './chart.js';
import {byId, element, mark} from './dom.js';
import {ringOptions} from './ring.js';
import {scrollToCurrentRow, taskRow} from './table.js';

/** A panel without a title is hidden. One without a view says that the step did not end. */
type Contents = {title: string | undefined; view: QueueView | undefined; weights: number; status?: 'passed' | 'failed'};

/** Adds a ring and its table to the page, and returns a function that fills them. */
export const createQueuePanel = (id: string): ((contents: Contents) => void) => {
	const [heading, note, rows] = [element('h3', {}), element('p', {class: 'note'}), element('tbody', {})];
	const columns = ['Task', 'By the rules', 'List'].map(text => element('th', {}, text));
	const table = element('table', {}, element('thead', {}, element('tr', {}, ...columns)), rows);
	const label = 'The ring of lists. The table below it holds the same.';
	const queue = element(
		'div',
		{},
		element('div', {id: `${id}-ring`, class: 'ring', role: 'img', 'aria-label': label}),
		element('div', {class: 'scroll', tabindex: '0'}, table),
	);
	const panel = element('div', {id}, heading, note, queue);
	byId('queues').append(panel);
	const ring = createChart(`${id}-ring`);

	return ({title, view, weights, status}) => {
		panel.hidden = title === undefined;
		queue.hidden = view === undefined;
		const cpu = view?.cpu === undefined ? '' : `, on CPU ${view.cpu}`;
		heading.replaceChildren(...(status ? [mark(status)] : []), `${title ?? ''}${cpu}`);
		note.textContent = view
			? `Bits set: ${view.bits.join(', ') || 'none'}`
			: 'There is none: the code does not get to the end of this step.';
		const {tasks = [], zero = 0} = view ?? {};
		rows.replaceChildren(
			...tasks.map(({task, name, byRules, list, isPicked}) =>
				taskRow(task + 1, name, [byRules || '–', `${list ?? 'none'}`], isPicked),
			),
		);
		scrollToCurrentRow(rows);
		const listed = tasks.flatMap(({task, name, list, isPicked}) =>
			list === undefined ? [] : {pid: task + 1, label: name, list, isPicked},
		);
		ring.draw(palette => ringOptions(palette, {tasks: listed, zero, lists: weights}));
	};
};
