/** Says whose fault a compiler's error is: the solution's, or that of stand-ins which offer too little. */
import fs from 'node:fs';
import {BuildError} from '../errors.js';
import {packagePath} from '../host/paths.js';
import {kernelHas, type UnknownName} from './kernel-names.js';
import type {Solution} from './solution.js';

/** The check cannot say whether this solution is right. That is no fault of the solution. */
export class NotChecked extends Error {
	override name = 'NotChecked';
}

/** The solution would not compile in a kernel either. */
export class CompileError extends BuildError {}

/** Splits gcc's output into its errors or its warnings, each with its lines of source and its notes. */
export const diagnosticsIn = (output: string, kind: 'error' | 'warning'): string[] =>
	output
		.replaceAll(/^(.*: (In function|At top level)|In file included| +from |cc1: some|compilation term).*\n/gm, '')
		.split(/^(?=\S.*: (?:fatal )?(?:error|warning): )/m)
		.filter(text => new RegExp(`^.*: (fatal )?${kind}: `).test(text))
		.map(text => text.trimEnd());

export const errorOfCompiler = async (output: string, solution: Solution): Promise<Error> => {
	const errors = diagnosticsIn(output, 'error');
	const [first] = errors;
	if (
		first === undefined ||
		/internal compiler error|Killed signal|memory|No space left/.test(first.split('\n')[0] ?? '')
	) {
		return new BuildError(`The compiler failed without naming a fault in the code:\n${output.slice(-1000)}`);
	}

	const missing = /fatal error: (.*): No such file/.exec(first)?.[1];
	if (missing !== undefined && first.includes(`"${missing}"`)) {
		return new NotChecked(`It includes ${missing}, which the check cannot see. Give the folder.\n\n${first}`);
	}

	return errorAbout(unknownNameIn(first), errors.join('\n'), solution);
};

/** `place` is where the solution uses a symbol that it has only declared. */
export const errorOfSymbol = async (name: string, place: string, solution: Solution): Promise<Error> =>
	errorAbout({name, kind: 'function'}, `${place}: error: undefined reference to '${name}'`, solution);

const patterns: Array<[UnknownName['kind'], RegExp]> = [
	['function', /error: (?:implicit declaration of function|type defaults to 'int' in declaration of) '(\w+)'/],
	['variable', /error: '(\w+)' undeclared/],
	['type', /error: (?:unknown type name '|invalid use of undefined type '\w+ )(\w+)'/],
	['type', /error: .*(?:incomplete type|isn't known)\n.*\b(?:struct|union|enum) (\w+)/],
	['member', /error: '(?:const )?struct (?:task_struct|rq|sched_class|<anonymous>)' has no member named '(\w+)'/],
	// An unknown macro outside a function, or an unknown attribute, looks like a syntax error.
	['function', /error: expected .*\n *\d+ \| (?:(?:static )?([A-Za-z_]+)\(|\w.*\b(__\w+) )/],
];

const unknownNameIn = (error: string): UnknownName | undefined =>
	patterns.flatMap(([kind, pattern]) => {
		const [, name, other] = pattern.exec(error) ?? [];
		return (name ?? other) === undefined ? [] : {name: name ?? other ?? '', kind};
	})[0];

const errorAbout = async (unknown: UnknownName | undefined, errors: string, solution: Solution): Promise<Error> => {
	const mistake = (hint = hintFor(errors, solution)): Error =>
		new CompileError(`${solution.classFile.path} does not compile.${hint && ` ${hint}`}\n\n${errors}`);
	if (unknown === undefined || /aufair|^__\w*[sd]f\w*$/i.test(unknown.name)) {
		return mistake();
	}

	const {name, kind} = unknown;
	const linux = `Linux ${solution.line.name}`;
	const isReal = kind !== 'member' && isOfOtherLine(name) ? false : await kernelHas(unknown, solution);
	if (isReal === false) {
		return mistake(kind === 'variable' ? '' : `${linux} has no ${name}.`);
	}

	// With no source to look in, a variable is taken for the student's own. The stand-ins have the useful ones.
	if (isReal === undefined && kind === 'variable' && /^[a-z]/.test(name)) {
		return mistake();
	}

	const reason = isReal
		? `It uses ${name}, which ${linux} has, but the check's stand-ins lack.`
		: `It uses ${name}, which is misspelt or missing from the check's stand-ins. Give the tree to tell.`;
	return new NotChecked(`${reason}\n\n${errors}`);
};

/** Each kernel line includes one of these two headers. So a name from them that is unknown is of the other line. */
const isOfOtherLine = (name: string): boolean =>
	['old.h', 'recent.h']
		.map(file => fs.readFileSync(packagePath(`harness/check/c/stand-ins/${file}`), 'utf8'))
		.some(text => new RegExp(String.raw`^(#define |struct |static inline [\w ]*)${name}\b`, 'm').test(text));

const hintFor = (errors: string, {entityHeader}: Solution): string => {
	if (/SSE (register|disabled)|x87|floating-point|reference to '__\w*[sd]f/.test(errors)) {
		return 'The kernel has no floating point, so use integers.';
	}

	const lacksField = /struct (sched_aufair_entity|aufair_rq)' has no member/.test(errors);
	return lacksField && !fs.existsSync(entityHeader.path)
		? "If you added that field to the starter's headers, give the tree."
		: '';
};
