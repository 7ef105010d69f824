import {bodiesIn, withoutComments, type FunctionName} from './functions.js';
import type {Solution} from './solution.js';

/** Where one function raises or reads a field, its partner usually has to lower or set it. */
const partners: Partial<Record<FunctionName, FunctionName>> = {
	aufair_tick: 'aufair_pick',
	aufair_add: 'aufair_del',
	aufair_del: 'aufair_add',
	aufair_arrive: 'aufair_leave',
	aufair_leave: 'aufair_arrive',
};

const keptByStarter = new Set(['nr_running', 'arrived', 'lists', 'bitmap', 'node']);

/**
 * Looks for a field that one of the suspects relies on, but that is never set, or only ever counts one way. A right
 * version of a function cannot confirm such a fault, because it knows nothing of the solution's own fields.
 */
export const findForgottenUpdate = (
	{classFile: {text}}: Solution,
	suspects: FunctionName[],
): {name: FunctionName; hint: string} | undefined => {
	const [code, bodies] = [withoutComments(text), bodiesIn(text)];
	const fieldsIn = (name: FunctionName): string[] =>
		[...(bodies.get(name) ?? '').matchAll(/(?:\baufair\.|\baq->)(\w+)(?![\w.[]|->)/g)].map(
			([, field = '']) => field,
		);

	for (const field of new Set(suspects.flatMap(name => fieldsIn(name)).filter(each => !keptByStarter.has(each)))) {
		const use = String.raw`[\w.>-]*[.>]${field}\b`;
		const step = (sign: string): RegExp => new RegExp(`[${sign}]{2}\\s*${use}|${use}\\s*[${sign}][${sign}=]`);
		const [up, down] = [step('+'), step('-')];
		const isSet = new RegExp(String.raw`${use}\s*[%|&^*/]?=[^=]|([(,=]\s*&|_ONCE\(|swap\()\s*${use}`).test(code);
		const onlyCounts = new RegExp(String.raw`^\s*((\+\+|--)${use}|${use}\s*(\+\+|--|[+-]=[^;]*));`, 'gm');
		const isRead = new RegExp(use).test(code.replaceAll(onlyCounts, ''));
		if (isSet || !isRead || (up.test(code) && down.test(code))) {
			continue;
		}

		const counter = [...bodies].find(([, body]) => up.test(body) || down.test(body))?.[0];
		const user = counter ?? suspects.find(name => fieldsIn(name).includes(field));
		const name = user && (partners[user] ?? user);
		const what = counter === undefined ? 'is never set' : `only ever goes ${up.test(code) ? 'up' : 'down'}`;
		return name && {name, hint: `The field \`${field}\` ${what}.`};
	}

	return undefined;
};
