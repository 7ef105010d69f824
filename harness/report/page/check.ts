/** The script of check.html. */
import type {CheckPageData} from './data.js';
import {byId, element, mark} from './dom.js';
import {showSequences} from './sequences.js';

const {status, total, about, messages, functions, sequences} = JSON.parse(byId('data').textContent) as CheckPageData;

byId('totals').replaceChildren(element('span', {class: status}, total));
byId('about').textContent = about;
byId('messages').replaceChildren(...messages.map(message => element('pre', {}, message)));
byId('functions').replaceChildren(
	...functions.map(({text, details, ...finding}) =>
		element('li', {}, mark(finding.status), text, ...(details === undefined ? [] : [element('pre', {}, details)])),
	),
);
if (sequences.length > 0) {
	showSequences(sequences);
}
