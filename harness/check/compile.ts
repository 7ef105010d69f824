import fs from 'node:fs';
import path from 'node:path';
import {exercise} from '../../kernel-patch/templates/starter.js';
import {BuildError} from '../errors.js';
import {compileCached, filesIn} from '../guest/files/compile.js';
import {packagePath} from '../host/paths.js';
import {runInSandbox, type Sandbox, type ToolResult} from '../host/sandbox/index.js';
import {diagnosticsIn, errorOfCompiler, errorOfSymbol, NotChecked} from './compile-errors.js';
import {bodiesIn, functionNames, listOf, renameDeclarations, withOriginalNames} from './functions.js';
import type {Program} from './program.js';
import {filesOf, hasOperations, replacedHeaders, type Solution, type SourceFile} from './solution.js';

const sources = packagePath('harness/check/c');
const standIns = path.join(sources, 'stand-ins');

/** As in the kernel: no C library, no floating point, and signed numbers wrap. */
const kernelFlags = ['-std=gnu11', '-nostdinc', '-mgeneral-regs-only', '-fno-builtin', '-fwrapv', '-fno-pie'];

const warningFlags = [
	...['-Wall', '-Wno-unused-function', '-Wno-pointer-sign', '-fdiagnostics-color=never', '-fmax-errors=3'],
	...['implicit-function-declaration', 'implicit-int', 'incompatible-pointer-types'].map(name => `-Werror=${name}`),
];

const sanitizers = '-fsanitize=address,undefined';

// Taking the address of a NULL pointer's field is harmless in the kernel. -fwhole-program hides all but the exports.
const playerFlags = [
	...['-g', '-w', '-fwhole-program', sanitizers, '-fno-sanitize=null,shift-base,pointer-overflow'],
	...['-fno-sanitize-recover', '-fsanitize-coverage=trace-pc'],
];

/** What a solution may link to: the stand-ins' runtime, the eight functions, and what gcc itself calls. */
const offeredSymbols = new RegExp(
	`^(stand_in_\\w+|${functionNames.join('|')}|__(asan|ubsan|stack_chk)_\\w+|__sanitizer_cov_trace_pc|` +
		'mem(set|cpy|move|cmp)|__\\w+[dt]i[23]|_GLOBAL_OFFSET_TABLE_)$',
);

type Place = {sandbox: Sandbox; folder: string; signal: AbortSignal | undefined};

/**
 * Compiles a solution in `folder`, twice: as it is, for gcc's messages, and with its functions renamed, for the player.
 * The compiler sees only the solution's files and the stand-ins.
 */
export const compileSolution = async (solution: Solution, {sandbox, folder, signal}: Place): Promise<Program> => {
	const run = async (command: string[], readable: string[] = []): Promise<ToolResult> =>
		runInSandbox(sandbox, command, {readable, writable: folder, cwd: process.cwd(), signal});
	const compile = async (name: string, flags: string[]): Promise<ToolResult> => {
		const includes = ['-I', folder, '-isystem', sources, '-iquote', path.dirname(solution.classFile.path)];
		const files = ['-c', path.join(folder, `${name}.c`), '-o', path.join(folder, `${name}.o`)];
		return run(
			['gcc', '-O0', '-pipe', ...kernelFlags, ...flags, ...includes, ...files],
			[standIns, ...filesOf(solution)],
		);
	};

	writeUnits(solution, folder);
	const [plain, renamed, [driver = '', ...objects]] = await Promise.all([
		compile('plain', warningFlags),
		compile('solution', playerFlags),
		ownParts(),
	]);
	if (plain.failed) {
		throw await errorOfCompiler(plain.stderr, solution);
	}

	requireStarterLayout(solution, renamed);
	const [object, player] = [path.join(folder, 'solution.o'), path.join(folder, 'player')];
	const [symbols, linked] = await Promise.all([
		run(['nm', '--undefined-only', object]),
		run(['gcc', '-no-pie', sanitizers, object, ...objects, '-o', player], objects),
	]);
	const foreign = symbols.stdout.match(/\S+$/gm)?.find(name => !offeredSymbols.test(name));
	if (foreign !== undefined) {
		const {stdout} = await run(['nm', '--undefined-only', '--line-numbers', object]);
		const place = stdout
			.split('\n')
			.find(line => line.includes(` ${foreign}\t`))
			?.split('\t')[1];
		throw await errorOfSymbol(foreign, place ?? solution.classFile.path, solution);
	}

	if (symbols.failed || linked.failed) {
		throw new BuildError(`The check cannot link its player:\n${(symbols.stderr + linked.stderr).slice(-1000)}`);
	}

	return {
		...{driver, player, parameters: solution.parameters, hasHung: false},
		files: [solution.classFile, ...solution.included].map(file => file.path),
		warnings: diagnosticsIn(plain.stderr, 'warning'),
		run: async (tool, options) =>
			runInSandbox(sandbox, tool, {...options, readable: [driver], writable: folder, signal}),
	};
};

/** The driver, and the player's objects that are the same for every solution. */
const ownParts = async (): Promise<string[]> => {
	const headers = [...filesIn(sources, '.h'), ...filesIn(standIns, '.h')];
	const source = (name: string): string => path.join(sources, `${name}.c`);
	const parts = ['player', 'play', 'calls', 'queue', 'random', 'runtime', 'right-functions'];
	return Promise.all([
		compileCached(['gcc'], [source('driver'), source('play')], headers, ['-no-pie']),
		...parts.map(async name => compileCached(['gcc'], [source(name)], headers, ['-c'])),
	]);
};

const requireStarterLayout = ({classFile}: Solution, renamed: ToolResult): void => {
	const bodies = bodiesIn(classFile.text);
	const missing = functionNames.filter(name => !bodies.has(name));
	if (missing.length > 0) {
		throw ownLayout(missing);
	}

	if (renamed.failed) {
		const errors = diagnosticsIn(withOriginalNames(renamed.stderr), 'error').map(
			text => /error: .*/.exec(text)?.[0],
		);
		const reason = "It has changed the starter's fields, or the parameters or results of its functions.";
		throw errors.length > 0 ? new NotChecked(`${reason}\n\n${errors[0]}`) : new BuildError(renamed.stderr);
	}
};

export const ownLayout = (missing: string[]): Error =>
	new NotChecked(`It has its own layout, without the starter's ${listOf(missing)}.`);

/** With #line, the compiler's messages and the debug information name the student's own file and line. */
const located = ({path: file, text}: SourceFile): string => `#line 1 ${JSON.stringify(file)}\n${text}\n`;

const writeUnits = (solution: Solution, folder: string): void => {
	const {line, parameters, classFile, operations, entityHeader, runqueueHeader, included} = solution;
	const starter = line.starter.files(parameters)[line.classFile] ?? '';
	const wholeFile = (text: string): string => {
		const own = located({...classFile, text});
		return hasOperations(text) ? own : starter.replace(exercise, () => `${own}#line 1 "starter"\n`);
	};

	const kernel = [
		'#include <stand-ins/kernel.h>',
		located(entityHeader),
		located(runqueueHeader),
		'#include <stand-ins/sched.h>',
		located({path: 'core-stand-in', text: line.coreStandIn}),
	];
	const units = {
		'plain.c': [...kernel, wholeFile(classFile.text)],
		'solution.c': [
			...kernel,
			'#include <stand-ins/solution.h>',
			wholeFile(renameDeclarations(classFile.text)),
			'#include <stand-ins/exports.c>\n#include <stand-ins/core.c>\n',
		],
		[path.basename(line.operationsFile)]: [located(operations)],
	};
	for (const [name, parts] of Object.entries(units)) {
		fs.writeFileSync(path.join(folder, name), parts.join('\n'));
	}

	writeEmptyHeaders([...Object.values(units).flat(), ...included.map(({text}) => text)].join('\n'), folder);
};

/** The stand-ins come first and define all that there is, so each kernel header is an empty file. */
const writeEmptyHeaders = (code: string, folder: string): void => {
	const included = [...code.matchAll(/^\s*#\s*include\s*<(\w+\/[\w/-]+\.h)>/gm)].map(([, name = '']) => name);
	for (const name of [...included, ...replacedHeaders]) {
		fs.mkdirSync(path.dirname(path.join(folder, name)), {recursive: true});
		fs.writeFileSync(path.join(folder, name), '');
	}
};
