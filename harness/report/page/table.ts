import {colourOf} from './chart.js';
import {element} from './dom.js';

/** A row that begins with a task's colour and name. */
export const taskRow = (pid: number, name: string, cells: string[], isPicked: boolean): HTMLElement =>
	element(
		'tr',
		isPicked ? {'aria-current': 'true'} : {},
		element('td', {}, element('i', {style: `background: ${colourOf(pid)}`}), name),
		...cells.map(cell => element('td', {}, cell)),
	);

/** Brings the current row to the middle of the table's box. `scrollIntoView()` would move the page too. */
export const scrollToCurrentRow = (body: HTMLElement): void => {
	const [box, row] = [body.closest('.scroll'), body.querySelector<HTMLElement>('[aria-current]')];
	box?.scrollTo({top: row === null ? 0 : row.offsetTop + (row.offsetHeight - box.clientHeight) / 2});
};
