import fs from 'node:fs';
import path from 'node:path';
import {answer} from '../../kernel-patch/templates/class.js';
import {exercise} from '../../kernel-patch/templates/starter.js';
import {BuildError} from '../errors.js';
import {compileCached, filesIn} from '../guest/files/compile.js';
import {packagePath} from '../host/paths.js';
import {runInSandbox, type Sandbox} from '../host/sandbox/index.js';
import {renameDeclarations, withOriginalNames, withoutComments} from './functions.js';
import type {Program} from './program.js';
import {filesOf, hasOperations, replacedHeaders, type Solution, type SourceFile} from './solution.js';

/** The check cannot say whether this solution is right. That is no fault of the solution. */
export class NotChecked extends Error {
	override name = 'NotChecked';
}

/** One of the solution's own functions is not C. */
export class SyntaxFault extends BuildError {}

const sources = packagePath('harness/check/c');

const flags = [
	...['-std=gnu11', '-g', '-O0', '-pipe', '-fno-pie', '-no-pie', '-fdiagnostics-color=never', '-fmax-errors=3'],
	// As in the kernel, signed numbers wrap, and taking the address of a NULL pointer's field is harmless.
	...['-fno-builtin', '-fwrapv', '-fsanitize=address,undefined', '-fno-sanitize=null,shift-base,pointer-overflow'],
	...['-fno-sanitize-recover', '-fsanitize-coverage=trace-pc'],
	...['implicit-function-declaration', 'implicit-int', 'incompatible-pointer-types'].map(name => `-Werror=${name}`),
];

type Place = {sandbox: Sandbox; folder: string; signal: AbortSignal | undefined};

/** Compiles a solution with the stand-ins in `folder`. Of the user's files, the compiler sees only the solution's. */
export const compileSolution = async (solution: Solution, {sandbox, folder, signal}: Place): Promise<Program> => {
	const unit = translationUnitOf(solution);
	fs.writeFileSync(path.join(folder, 'solution.c'), unit);
	fs.writeFileSync(path.join(folder, path.basename(solution.line.operationsFile)), located(solution.operations));
	const texts = [solution.operations, ...solution.included].map(({text}) => text);
	writeEmptyHeaders([unit, ...texts].join('\n'), folder);

	const file = path.join(folder, 'solution');
	const objects = await driverObjects();
	const includes = ['-I', folder, '-iquote', sources, '-iquote', path.dirname(solution.classFile.path)];
	const command = ['gcc', ...flags, ...includes, path.join(folder, 'solution.c'), ...objects, '-o', file];
	const {failed, stderr} = await runInSandbox(sandbox, command, {
		readable: [sources, ...objects, ...filesOf(solution)],
		writable: folder,
		cwd: process.cwd(),
		signal,
	});
	if (failed) {
		throw compileError(withOriginalNames(stderr), solution);
	}

	return {file, run: async (tool, options) => runInSandbox(sandbox, tool, {...options, writable: folder, signal})};
};

const driverObjects = async (): Promise<string[]> => {
	const compileOne = async (name: string): Promise<string> =>
		compileCached(['gcc'], [path.join(sources, name)], filesIn(sources, '.h'), ['-c']);
	return Promise.all(['driver.c', 'runtime.c'].map(compileOne));
};

/** With #line, the compiler's messages and the debug information name the student's own file and line. */
const located = ({path: file, text}: SourceFile): string => `#line 1 ${JSON.stringify(file)}\n${text}\n`;

const translationUnitOf = ({line, parameters, classFile, entityHeader, runqueueHeader}: Solution): string => {
	const theirs = located({...classFile, text: renameDeclarations(classFile.text, 'theirs')});
	const starter = line.starter.files(parameters)[line.classFile] ?? '';
	const inStarter = (): string => starter.replace(exercise, () => `${theirs}#line 1 "starter"\n`);
	return [
		`#define CHECK_USES_ZERO ${Number(usesZeroField(classFile.text))}`,
		'#include "stand-ins/kernel.h"',
		located(entityHeader),
		located(runqueueHeader),
		'#include "stand-ins/sched.h"',
		located({path: 'core-stand-in', text: line.coreStandIn}),
		'#include "wrappers.h"',
		hasOperations(classFile.text) ? theirs : inStarter(),
		located({path: 'answer', text: renameDeclarations(answer, 'answer')}),
		'#include "core.c"\n',
	].join('\n');
};

/** Whether the zero index is in the starter's field, and not in a variable of the solution's own. */
export const usesZeroField = (source: string): boolean => /(->|\baufair\.)\s*zero\b/.test(withoutComments(source));

/** The stand-ins come first and define all that there is, so each kernel header is an empty file. */
const writeEmptyHeaders = (unit: string, folder: string): void => {
	const included = [...unit.matchAll(/^\s*#\s*include\s*<(\w+\/[\w/-]+\.h)>/gm)].map(([, name = '']) => name);
	for (const name of [...included, ...replacedHeaders]) {
		fs.mkdirSync(path.dirname(path.join(folder, name)), {recursive: true});
		fs.writeFileSync(path.join(folder, name), '');
	}
};

/**
 * A name that the stand-ins lack cannot be told from a misspelt one. So only a syntax error inside one of the
 * solution's functions is called the solution's own.
 */
const compileError = (output: string, {classFile, entityHeader}: Solution): Error => {
	const lines = output.split('\n');
	const first = lines.findIndex(line => /\berror\b|undefined reference/.test(line));
	if (
		first === -1 ||
		/internal compiler error|Killed signal|out of memory|Cannot allocate|No space left/.test(output)
	) {
		return new BuildError(`The compiler failed without naming a fault in the code:\n${output.slice(-1000)}`);
	}

	const scope = lines.slice(0, first).findLast(line => /: (In function|At top level)/.test(line)) ?? '';
	const excerpt = lines.slice(first, first + 12).filter(line => !/^(cc1|compilation term)/.test(line));
	const isSyntaxError = /: error: (expected (?!.*'__)|stray|missing terminating)/.test(lines[first] ?? '');
	if (isSyntaxError && scope.startsWith(`${classFile.path}: In function`)) {
		return new SyntaxFault(`${classFile.path} does not compile.\n\n${excerpt.join('\n').trimEnd()}`);
	}

	const reason =
		"It does not compile against the check's stand-ins for the kernel. Either it has a mistake, or it needs " +
		'more of the kernel than they offer.' +
		(fs.existsSync(entityHeader.path) ? '' : " If you added fields to the starter's headers, give the tree.");
	return new NotChecked(`${reason}\n\n${excerpt.join('\n').trimEnd()}`);
};
