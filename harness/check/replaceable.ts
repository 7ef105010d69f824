import {usesZeroField} from './compile.js';
import {bodiesIn, functionNames, withoutComments, type FunctionName} from './functions.js';
import type {Solution} from './solution.js';

const queueFields = new Set(['lists', 'bitmap', 'zero', 'aufair', 'node', 'index', 'next', 'prev']);

/** Whether a function does nothing, or only returns a constant. */
export const isEmpty = (name: FunctionName, {classFile: {text}}: Solution): boolean =>
	/\bTO_WRITE\b|^\s*(return\s*(-?\d+|NULL|true|false)?\s*;\s*)?$/.test(bodiesIn(text).get(name) ?? '');

/** Whether the answer's function can stand in for this one, because no other can rely on something that it does. */
export const isReplaceable = (name: FunctionName, solution: Solution): boolean => {
	if (isEmpty(name, solution)) {
		return true;
	}

	const {text} = solution.classFile;
	const body = bodiesIn(text).get(name) ?? '';
	const code = withoutComments(text);
	const isHelper = (callee: string): boolean =>
		!functionNames.some(each => each === callee) &&
		new RegExp(String.raw`^(\w.*[ *]|#\s*define\s+)?${callee}\(`, 'm').test(code);
	const touchesOnlyQueue = [...body.matchAll(/(?:->|\.)\s*(\w+)/g)].every(([, field = '']) => queueFields.has(field));
	const callsHelper = [...body.matchAll(/(\w+)\(/g)].some(([, callee = '']) => isHelper(callee));
	const doesItsPart: Partial<Record<FunctionName, RegExp>> = {
		aufair_add: /list_add/,
		aufair_del: /list_del\b/,
		aufair_take_next: /aufair_del/,
	};
	return usesZeroField(text) && touchesOnlyQueue && !callsHelper && doesItsPart[name]?.test(body) === true;
};
