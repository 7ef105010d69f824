/** Finds the starter's eight functions in a C file, without compiling it. */

/** The order is that of enum check_function in c/driver.h. */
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

const blank = (text: string): string => text.replaceAll(/[^\n]/g, ' ');

/** Replaces comments and literals with spaces, so that every offset stays the same. */
export const withoutComments = (source: string): string =>
	source.replaceAll(/\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g, blank);

/** A prototype or a definition. Only a definition has a body, from which the comments are left out. */
type Declaration = {name: FunctionName; offset: number; body?: string};

const declarationsIn = (source: string): Declaration[] => {
	const code = withoutComments(source)
		.replaceAll(/^[ \t]*#[ \t]*if[ \t]+0\b[^]*?^[ \t]*#[ \t]*(?:else|endif)/gm, blank)
		.replaceAll(/^[ \t]*#(?:.*\\\n)*.*/gm, blank);
	const declarations: Declaration[] = [];
	let [depth, bodyStart] = [0, 0];
	let open: Declaration | undefined;
	for (const {0: token, index} of code.matchAll(/[{};]|\baufair_\w+(?=\s*\()/g)) {
		const name = functionNames.find(each => each === token);
		if (token === '{') {
			bodyStart = depth++ === 0 ? index + 1 : bodyStart;
		} else if (token === '}') {
			depth--;
			if (depth === 0 && open !== undefined) {
				open.body = code.slice(bodyStart, index);
				open = undefined;
			}
		} else if (depth === 0 && (name !== undefined || token === ';')) {
			open = name && {name, offset: index};
			declarations.push(...(open ? [open] : []));
		}
	}

	return declarations;
};

/** The body of each of the eight functions that the source defines. */
export const bodiesIn = (source: string): Map<FunctionName, string> =>
	new Map(declarationsIn(source).flatMap(({name, body}) => (body === undefined ? [] : [[name, body]])));

/** Renames the eight functions where they are declared, but not where they are called. Columns stay as they are. */
export const renameDeclarations = (source: string, prefix: 'theirs' | 'answer'): string =>
	declarationsIn(source).reduce(
		(text, {offset}) => text.slice(0, offset) + prefix + text.slice(offset + prefix.length),
		source,
	);

/** Undoes that renaming in a message of the compiler or of the solution. */
export const withOriginalNames = (message: string): string =>
	message.replaceAll(/\btheirs(_\w+)/g, (whole, rest: string) =>
		functionNames.some(name => name === `aufair${rest}`) ? `aufair${rest}` : whole,
	);
