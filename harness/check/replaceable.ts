import {usesZeroField} from './compile.js';
import {bodiesIn, functionNames, withoutComments, type FunctionName} from './functions.js';
import type {Solution} from './solution.js';

const queueFields = new Set(['lists', 'bitmap', 'zero', 'aufair', 'node', 'index', 'next', 'prev']);

const calledByStarter: FunctionName[] = ['aufair_arrive', 'aufair_leave', 'aufair_pick', 'aufair_tick'];

const isEmpty = (name: FunctionName, {classFile: {text}}: Solution): boolean =>
	/\bTO_WRITE\b|^\s*(return\s*(0|NULL|false)?\s*;\s*)?$/.test(bodiesIn(text).get(name) ?? '');

/** A finished solution may do without the four helpers, and leave them as they were. */
export const isUsed = (name: FunctionName, solution: Solution): boolean =>
	calledByStarter.some(each => each === name || isEmpty(each, solution)) ||
	withoutComments(solution.classFile.text).split(new RegExp(String.raw`\b${name}\b`)).length > 2;

/** The functions that are needed, but do nothing or still say TO_WRITE(). */
export const unwrittenIn = (solution: Solution): FunctionName[] =>
	functionNames.filter(name => isEmpty(name, solution) && isUsed(name, solution));

/** Whether the answer's function can stand in for this one, because no other can rely on something that it does. */
export const isReplaceable = (name: FunctionName, solution: Solution): boolean => {
	const {text} = solution.classFile;
	const body = bodiesIn(text).get(name) ?? '';
	const code = withoutComments(text);
	const isHelper = (callee: string): boolean =>
		!functionNames.some(each => each === callee) &&
		new RegExp(String.raw`^(\w.*[ *]|#\s*define\s+)?${callee}\(`, 'm').test(code);
	const fields = [...body.matchAll(/(?:->|\.)\s*(\w+)/g)].map(([, field = '']) => field);
	const touchesOnlyQueue = fields.every(field => queueFields.has(field));
	const callsHelper = [...body.matchAll(/(\w+)\(/g)].some(([, callee = '']) => isHelper(callee));
	const doesItsPart: Partial<Record<FunctionName, RegExp>> = {
		aufair_add: /list_add/,
		aufair_del: /list_del/,
		aufair_take_next: /aufair_del/,
	};
	if (name === 'aufair_tick') {
		const countsDown =
			/--|-=|-\s*1/.test(body) && /ticks_left\s*=\s*AUFAIR_SLICE_TICKS/.test(code.replace(body, ''));
		return countsDown && !callsHelper && fields.every(field => field === 'aufair' || field === 'ticks_left');
	}

	return usesZeroField(text) && touchesOnlyQueue && !callsHelper && doesItsPart[name]?.test(body) === true;
};
