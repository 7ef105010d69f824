import {InputError} from '../../../errors.js';
import type {Layout} from './layout.js';
import {layouts} from './table.js';

/** Each entry is one submission, and has its name. */
export const plain: Layout = {name: 'plain', patterns: []};

export const layoutNames = [plain, ...layouts].map(({name}) => name);

/** Returns the layout of this name, or that of a pattern such as `lab3_{id}_{name}.zip`. */
export const parseLayout = (text: string): Layout => {
	const known = [plain, ...layouts].find(({name}) => name === text.toLowerCase());
	if (known !== undefined) {
		return known;
	}

	const tokens = text
		.normalize()
		.replace(/\/$/, '')
		.split(/(\{[^{}]*\}|\*)/)
		.filter(Boolean);
	const fields = tokens.filter(token => token.startsWith('{'));
	if (!['{name}', '{id}', '{id}{name}'].includes(fields.sort().join(''))) {
		throw new InputError(
			`The layout "${text}" is not one of ${layoutNames.join(', ')}. ` +
				'Nor is it a pattern with {name} or {id} or both, once each, such as lab3_{id}_{name}.zip.',
		);
	}

	// A name may have spaces and underscores, so an id without them is tried first, and of those one with a digit.
	const patterns = [String.raw`[^/_ ]*?\d[^/_ ]*?`, '[^/_ ]+?', '[^/]+?'].map(id => expressionOf(tokens, id));
	return {name: text, patterns, depth: tokens.join('').split('/').length};
};

const expressionOf = (tokens: string[], id: string): RegExp => {
	const sources = new Map([
		['{name}', '(?<name>[^/]+?)'],
		['{id}', `(?<id>${id})`],
		['*', '[^/]*'],
	]);
	const parts = tokens.map(token => sources.get(token) ?? token.replaceAll(/[$()+.?[\\\]^{|}]/g, '\\$&'));
	// A star at the end stands for the student's own name of a file, unless it is only an extension.
	if (tokens.at(-1) === '*' && !tokens.at(-2)?.endsWith('.')) {
		parts[parts.length - 1] = '(?<file>[^/]*)';
	}

	return new RegExp(`^${parts.join('')}/?$`, 'su');
};
