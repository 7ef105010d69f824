/** Finds the starter's eight functions in a C file, without compiling it. */

/** The order is that of enum function in c/protocol.h. */
export const functionNames = [
	'aufair_draw',
	'aufair_add',
	'aufair_del',
	'aufair_take_next',
	'aufair_arrive',
	'aufair_leave',
	'aufair_pick',
	'aufair_tick',
] as const;

export type FunctionName = (typeof functionNames)[number];

/** The driver takes and reports sets of functions as bit masks. */
export const maskOf = (names: Iterable<FunctionName>): number =>
	[...new Set(names)].reduce((mask, name) => mask | (1 << functionNames.indexOf(name)), 0);

export const namesIn = (mask: number): FunctionName[] => functionNames.filter((_, bit) => mask & (1 << bit));

/** Lists functions as a message names them. */
export const listOf = (names: readonly string[], type: 'conjunction' | 'disjunction' = 'conjunction'): string =>
	new Intl.ListFormat('en-GB', {type}).format(names.map(name => `${name}()`));

const blank = (text: string): string => text.replaceAll(/[^\n]/g, ' ');

/** Replaces comments and literals with spaces, so that every offset stays the same. */
export const withoutComments = (source: string): string =>
	source.replaceAll(/\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, blank);

/** Anything at the top level that ends in a semicolon or in a function's body. A body is without its comments. */
export type Definition = {name: string; offset: number; nameOffset: number; text: string; body?: string};

export const definitionsIn = (source: string): Definition[] => {
	const code = withoutComments(source)
		.replaceAll(/^[ \t]*#[ \t]*if[ \t]+0\b[^]*?^[ \t]*#[ \t]*(?:else|endif)/gm, blank)
		.replaceAll(/^[ \t]*#(?:.*\\\n)*.*/gm, blank);
	const definitions: Definition[] = [];
	let [depth, start, bodyStart] = [0, 0, 0];
	for (const {0: token, index} of code.matchAll(/[{};]/g)) {
		bodyStart = token === '{' && depth === 0 ? index + 1 : bodyStart;
		depth += Number(token === '{') - Number(token === '}');
		const endsBody =
			token === '}' &&
			depth === 0 &&
			code
				.slice(start, bodyStart - 1)
				.trimEnd()
				.endsWith(')');
		if (endsBody || (token === ';' && depth === 0)) {
			const offset = start + code.slice(start).search(/\S/);
			const head = code.slice(offset, endsBody ? bodyStart : index);
			// The name of a function may follow an attribute, or a macro that has parentheses too.
			const named = /\baufair_\w+(?=\s*\()/.exec(head) ?? /\w+(?=\s*[(=])/.exec(head);
			const [text, body] = [source.slice(offset, index + 1), endsBody ? code.slice(bodyStart, index) : undefined];
			definitions.push({name: named?.[0] ?? '', offset, nameOffset: offset + (named?.index ?? 0), text, body});
			start = index + 1;
		}
	}

	return definitions;
};

const isOneOfEight = (name: string): name is FunctionName => functionNames.some(each => each === name);

/** The body of each of the eight functions that the source defines. */
export const bodiesIn = (source: string): Map<FunctionName, string> =>
	new Map(
		definitionsIn(source).flatMap(({name, body}) =>
			isOneOfEight(name) && body !== undefined ? [[name, body]] : [],
		),
	);

/** Renames the eight functions to theirs_*() where they are declared, but not where they are called. */
export const renameDeclarations = (source: string): string =>
	definitionsIn(source)
		.filter(({name}) => isOneOfEight(name))
		.reduce(
			(text, {nameOffset}) => text.slice(0, nameOffset) + text.slice(nameOffset).replace('aufair', 'theirs'),
			source,
		);

/** Undoes that renaming in a message of the compiler or of the solution. */
export const withOriginalNames = (message: string): string =>
	message.replaceAll(/\btheirs(_\w+)/g, (whole, rest: string) =>
		isOneOfEight(`aufair${rest}`) ? `aufair${rest}` : whole,
	);

/** The functions that a source does not even name. A syntax error cannot hide one from this. */
export const functionsMissingFrom = (source: string): FunctionName[] => {
	const words = new Set(withoutComments(source).match(/\w+/g));
	return functionNames.filter(name => !words.has(name));
};
