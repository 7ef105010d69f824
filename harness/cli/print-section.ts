import {printable} from '../printable.js';

/** Prints a heading and its items, if there are any. */
export const printSection = (heading: string, items: string[]): void => {
	if (items.length > 0) {
		console.log(printable([`\n${heading}:`, ...items.map(item => item.replaceAll('\n', '\n      '))].join('\n  ')));
	}
};

export const withId = ({name, id}: {name: string; id?: string}): string =>
	id === undefined || id === name ? name : `${name} (${id})`.trim();
