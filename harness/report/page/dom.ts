/** Creates an element. Strings become text nodes, so nothing on this page is ever parsed as markup. */
export const element = (
	tag: string,
	attributes: Record<string, string>,
	...children: Array<Node | string>
): HTMLElement => {
	const node = document.createElement(tag);
	for (const [name, value] of Object.entries(attributes)) {
		node.setAttribute(name, value);
	}

	node.append(...children);
	return node;
};

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.querySelector(`#${id}`) as T;

export const fillSelect = (id: string, labels: string[]): HTMLSelectElement => {
	const select = byId<HTMLSelectElement>(id);
	select.replaceChildren(...labels.map((label, index) => element('option', {value: `${index}`}, label)));
	return select;
};

const marks = {passed: '✔', failed: '✘', skipped: '–'};

export const mark = (status: keyof typeof marks): HTMLElement =>
	element('span', {class: `mark ${status}`, role: 'img', 'aria-label': status}, marks[status]);

export const count = (value: number): string => value.toLocaleString('en');
