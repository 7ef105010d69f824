import {PatchError} from '../errors.js';

/** One edit of an existing file. `find` must occur exactly once in the file, or in the block named by `within`. */
export type Hook = {
	/** Limits the search to the function or struct definition whose first line contains this text. */
	within?: string;
	find: string;
} & (
	| {
			/** These lines are inserted above the line that contains `find`. */
			above: string;
	  }
	| {
			/** These lines are inserted below the line that contains `find`. */
			below: string;
	  }
	| {
			/** This text replaces `find`. */
			replace: string;
	  }
);

/** Maps the path of each file to its hooks. */
export type Hooks = Record<string, Hook[]>;

/** Merges sets of hooks. The hooks of each file keep their order. */
export const mergeHooks = (...sets: Hooks[]): Hooks => {
	const merged: Hooks = {};
	for (const [file, hooks] of sets.flatMap(set => Object.entries(set))) {
		merged[file] = [...(merged[file] ?? []), ...hooks];
	}

	return merged;
};

/** A hook's pattern is missing from a file, or occurs more than once. */
export class HookError extends PatchError {
	constructor(
		/** The part of the message that names the file and the pattern, without the advice. */
		readonly summary: string,
		advice: string,
	) {
		super(summary + advice);
	}
}

type Span = {start: number; end: number};

export const applyHook = (file: string, source: string, hook: Hook): string => {
	const found = locate(file, source, hook.within, hook.find);
	if ('replace' in hook) {
		return splice(source, found, hook.replace);
	}

	const at = 'above' in hook ? lineStart(source, found.start) : lineEnd(source, found.end);
	return splice(source, {start: at, end: at}, inserted(hook));
};

export const revertHook = (file: string, source: string, hook: Hook): string => {
	if ('replace' in hook) {
		return splice(source, locate(file, source, hook.within, hook.replace), hook.find);
	}

	const lines = inserted(hook);
	const block = blockOf(file, source, hook.within);
	// The inserted lines may themselves contain `find`, so take the occurrence that has them beside it.
	for (const found of occurrences(source, hook.find, block)) {
		const start = 'above' in hook ? lineStart(source, found) - lines.length : lineEnd(source, found);
		if (source.startsWith(lines, start)) {
			return splice(source, {start, end: start + lines.length}, '');
		}
	}

	throw new PatchError(`${file}: the lines that AUFAIR adds at "${hook.find}" are missing or were edited.`);
};

const inserted = (hook: {above: string} | {below: string}): string => `${'above' in hook ? hook.above : hook.below}\n`;

const locate = (file: string, source: string, within: string | undefined, pattern: string): Span => {
	const places = occurrences(source, pattern, blockOf(file, source, within));
	const start = onlyOne(file, source, places, `"${pattern}"${within === undefined ? '' : ` in "${within}"`}`);
	return {start, end: start + pattern.length};
};

// Kernel style starts a definition in the first column, and ends it with a brace in the first column.
const blockOf = (file: string, source: string, within: string | undefined): Span => {
	const whole = {start: 0, end: source.length};
	if (within === undefined) {
		return whole;
	}

	const definitions = occurrences(source, within, whole).filter(at => {
		const rest = source.slice(lineStart(source, at));
		return /^\w[^;{]*\{/.test(rest);
	});
	const start = onlyOne(file, source, definitions, `the definition "${within}"`);
	const end = source.indexOf('\n}', start);
	return {start, end: end === -1 ? source.length : end};
};

const onlyOne = (file: string, source: string, places: number[], what: string): number => {
	const [first, ...others] = places;
	if (first === undefined) {
		throw new HookError(`${file}: cannot find ${what}`, ', where a hook belongs. Was this file changed?');
	}

	if (others.length > 0) {
		const numbers = places.map(at => source.slice(0, at).split('\n').length);
		throw new HookError(
			`${file}: ${what} is ambiguous. It stands on lines ${numbers.join(', ')}`,
			', and a hook needs one place.',
		);
	}

	return first;
};

const occurrences = (source: string, pattern: string, {start, end}: Span): number[] => {
	const places = [];
	for (let at = source.indexOf(pattern, start); at !== -1 && at < end; at = source.indexOf(pattern, at + 1)) {
		places.push(at);
	}

	return places;
};

const lineStart = (source: string, at: number): number => source.lastIndexOf('\n', at) + 1;
const lineEnd = (source: string, at: number): number => source.indexOf('\n', at) + 1 || source.length;
const splice = (source: string, {start, end}: Span, text: string): string =>
	source.slice(0, start) + text + source.slice(end);
