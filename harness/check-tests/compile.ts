/** Builds the programs of a set of tests, for the guest. None of them can start on the host. */
import fs from 'node:fs';
import path from 'node:path';
import {exampleTest} from '../../kernel-patch/templates/example-test.js';
import {NoAnswer} from '../../qemu/errors.js';
import {BuildError, InputError} from '../errors.js';
import {packagePath} from '../host/paths.js';
import {requireTools} from '../host/requirements.js';
import {runInSandbox, type Sandbox, type ToolResult} from '../host/sandbox/index.js';
import type {Settings, TestFiles} from './settings.js';
import {helperFilesIn, mainFilesIn, makeFoldersIn, stemOf} from './sources.js';

export type Program = {name: string; contents: Buffer; builtBy: string};

export type Compiled = {
	programs: Program[];
	/** The compiler's errors, by the file with a main() that they keep from running. */
	errors: Map<string, string>;
	/** What `make test` or the like would run, as a script. */
	recipes: Array<{folder: string; target: string; script: string}>;
};

/** Only the guest has this path, where it links to the C library's loader. */
export const guestLoader = '/lib/aufair-tests-loader';

export const compilerNames = ['cc', 'gcc', 'clang', 'musl-gcc', 'c99', 'x86_64-linux-gnu-gcc'];

/** The first of these that a Makefile has may be a test. */
export const testTargets = ['test', 'check', 'run', 'run-tests', 'run_tests'];

const maxProgramBytes = 64 * 2 ** 20;

type BuildPlace = {scratch: string; sandbox: Sandbox; signal: AbortSignal | undefined};

/** A copy of the tests, and the way to run a tool in one of its folders. */
type Workspace = {root: string; run: (command: string[], folder?: string) => Promise<ToolResult>};

/** Makefiles come first. Each file with a main() that they leave out is compiled with gcc's defaults. */
export const compileTests = async (files: TestFiles, settings: Settings, place: BuildPlace): Promise<Compiled> => {
	requireTools('build');
	const workspace = createWorkspace(files, place);
	const recipes = [];
	for (const folder of makeFoldersIn(files)) {
		recipes.push(...(await make(workspace, folder)));
	}

	const made = await programsIn(workspace, 'make');
	const sources = mainFilesIn(files);
	const left = sources.filter(source => !made.some(program => isBuiltFrom(program, source, sources)));
	const errors = await compileEach(workspace, left, files, settings);
	if (errors.size > 0) {
		await checkCompiler(workspace, [...errors.values()].join('\n'));
	}

	const compiled = (await programsIn(workspace, 'gcc')).filter(({name}) => !made.some(each => each.name === name));
	return {programs: [...made, ...compiled], errors, recipes};
};

const createWorkspace = (files: TestFiles, {scratch, sandbox, signal}: BuildPlace): Workspace => {
	const [root, bin] = [path.resolve(scratch, 'tests'), path.resolve(scratch, 'bin')];
	const support = packagePath('harness/check-tests/support');
	const write = (file: string, text: string): void => {
		fs.mkdirSync(path.dirname(file), {recursive: true});
		fs.writeFileSync(file, text, {encoding: 'latin1', mode: 0o755});
	};

	fs.mkdirSync(root, {recursive: true});
	for (const [name, text] of files) {
		write(path.join(root, path.resolve('/', name)), text);
	}

	for (const name of compilerNames) {
		write(path.join(bin, name), fs.readFileSync(path.join(support, 'host-cc.sh'), 'latin1'));
	}

	write(path.join(bin, 'example.c'), exampleTest);
	// A macro would break a test that has a constant of this name. A second #define only draws a warning.
	const hasConstant = [...files.values()].some(text =>
		/(\bint\s+(const\s+)?|[{,]\s*)SCHED_AUFAIR\s*=[^=]/.test(text),
	);
	const env = {
		PATH: `${bin}:${process.env.PATH}`,
		AUFAIR_PATH: process.env.PATH ?? '',
		AUFAIR_SUPPORT: support,
		AUFAIR_LOADER: guestLoader,
		AUFAIR_DEFINES: hasConstant ? '' : '-DSCHED_AUFAIR=6',
	};
	const confined = {readable: [bin, support], writable: root, env, signal};
	return {
		root,
		run: async (command, folder = '.') =>
			runInSandbox(sandbox, ['env', '-C', path.join(root, folder), ...command], confined),
	};
};

// Errors are ignored, because a Makefile may go on to run the tests or to start QEMU.
const make = async ({run}: Workspace, folder: string): Promise<Compiled['recipes']> => {
	const command = ['make', '--no-print-directory', 'CC=cc'];
	try {
		await run([...command, '--ignore-errors', '--keep-going'], folder);
		for (const target of testTargets) {
			const {failed, stdout} = await run([...command, '--dry-run', '--silent', target], folder);
			if (!failed && stdout.trim() !== '') {
				return [{folder, target, script: `set -e\n${stdout}`}];
			}
		}
	} catch (error) {
		if (!(error instanceof NoAnswer)) {
			throw error;
		}
	}

	return [];
};

const programsIn = async ({root, run}: Workspace, builtBy: string): Promise<Program[]> => {
	const {stdout} = await run(['find', '.', '-type', 'f', '-perm', '-u+x', '-print0']);
	const names = stdout.split('\0').filter(name => name !== '' && fs.existsSync(path.join(root, name)));
	if (names.reduce((total, name) => total + fs.statSync(path.join(root, name)).size, 0) > maxProgramBytes) {
		throw new InputError(`The tests and their programs take over ${maxProgramBytes / 2 ** 20} MiB.`);
	}

	return names
		.sort()
		.map(name => ({name: path.normalize(name), contents: fs.readFileSync(path.join(root, name)), builtBy}))
		.filter(({contents}) => contents.includes(`${guestLoader}\0`));
};

/** A program's symbol table names its source files without their folders, so namesakes are told apart by place. */
const isBuiltFrom = ({name, contents}: Program, source: string, sources: string[]): boolean => {
	const own = path.basename(source);
	const hasNamesake = sources.some(other => other !== source && path.basename(other) === own);
	const fits = contents.includes(`\0${own}\0`) || stemOf(name) === stemOf(source);
	return fits && (!hasNamesake || path.dirname(name) === path.dirname(source));
};

const compileEach = async (
	{root, run}: Workspace,
	sources: string[],
	files: TestFiles,
	{cflags}: Settings,
): Promise<Compiled['errors']> => {
	const headers = [...files.keys()].filter(name => name.endsWith('.h'));
	// With -idirafter, a kernel's sched.h in the same hand-in does not hide the C library's.
	const includes = [...new Set(headers.map(name => path.dirname(name)))].flatMap(folder => ['-idirafter', folder]);
	const compile = async (args: string[]): Promise<ToolResult> => {
		const plain = await run(['cc', ...args, ...includes, ...cflags]);
		return plain.failed ? run(['cc', '-D_GNU_SOURCE', ...args, ...includes, ...cflags]) : plain;
	};

	const objects: string[] = [];
	const brokenHelpers = new Map<string, string>();
	for (const [index, helper] of (sources.length > 0 ? helperFilesIn(files) : []).entries()) {
		const object = `helper-${index}.o`;
		const {failed, stderr} = await compile(['-c', `./${helper}`, '-o', object]);
		if (failed) {
			brokenHelpers.set(helper, stderr);
		} else {
			objects.push(object);
		}
	}

	// An archive gives each of several programs only the helpers that it calls.
	const isShared = objects.length > 0 && mainFilesIn(files).length > 1;
	const helpers = isShared && !(await run(['ar', 'rcs', 'helpers.a', ...objects])).failed ? ['helpers.a'] : objects;
	const errors = new Map<string, string>();
	for (const source of sources) {
		const {failed, stderr} = await compile([`./${source}`, ...helpers, '-o', `./${source.replace(/\.c$/, '')}`]);
		if (failed) {
			// What the linker misses may be in a helper that did not compile.
			const symbol = /undefined reference to .(\w+)/.exec(stderr)?.[1];
			const [, cause = stderr] =
				[...brokenHelpers].find(([name]) => symbol && files.get(name)?.includes(symbol)) ?? [];
			errors.set(source, cause.replaceAll(`${root}/`, '').split('\n').slice(0, 20).join('\n'));
		}
	}

	return errors;
};

/** An error counts against a test only if the compiler works. */
const checkCompiler = async ({run}: Workspace, errors: string): Promise<void> => {
	const {failed, stderr} = await run(['cc', '../bin/example.c', '-o', '/dev/null']);
	if (failed || /internal compiler error|Killed signal|No space left/.test(errors)) {
		throw new BuildError(`gcc does not work on this host.\n${stderr || errors}`);
	}
};
