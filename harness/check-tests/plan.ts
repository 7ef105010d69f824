/** Decides which commands are the tests. */
import path from 'node:path';
import {join, quote} from 'shlex';
import type {Compiled, Program} from './compile.js';
import {readSettings, type Settings, type TestFiles} from './settings.js';
import {interpreterOf, mainFilesIn, makeFoldersIn, scriptsIn, stemOf} from './sources.js';

export type Test = {
	name: string;
	/** A shell command, and the folder that it runs in. */
	command: string;
	folder: string;
	/** Says where the test comes from. */
	origin: string;
	/** The text of a script that runs programs. */
	script?: string;
};

type Programs = Pick<Compiled, 'recipes'> & {programs: Array<Pick<Program, 'name' | 'builtBy'>>};

/** Plans the tests from the files' texts alone. What a Makefile builds and runs cannot be known that way. */
export const previewTests = (files: TestFiles): Test[] => {
	const makeFolders = makeFoldersIn(files);
	const programs = mainFilesIn(files).map(source => ({
		name: source.replace(/\.c$/, ''),
		builtBy: makeFolders.some(folder => folder === '.' || source.startsWith(`${folder}/`)) ? 'make or gcc' : 'gcc',
	}));
	return planTests(files, readSettings(files), {programs, recipes: []});
};

/** Each program is a test, and so is each script that runs programs, unless the settings list the tests. */
export const planTests = (files: TestFiles, settings: Settings, {programs, recipes}: Programs): Test[] => {
	if (settings.tests !== undefined) {
		return settings.tests.map(command => ({name: command, command, folder: settings.folder, origin: 'as listed'}));
	}

	const inFolder = (name: string, interpreter: string[] = []): Omit<Test, 'origin'> => ({
		name,
		command: `exec ${join([...interpreter, `./${path.basename(name)}`])}`,
		folder: path.dirname(name),
	});
	const runsPrograms = (text: string): boolean =>
		/sched_set|chrt /.test(text) ||
		(programs.length > 0 && (text.includes('*') || programs.some(({name}) => text.includes(stemOf(name)))));
	const scripts = scriptsIn(files)
		.map(name => ({name, script: files.get(name) ?? ''}))
		.filter(({script}) => runsPrograms(script));
	const ownRecipes = recipes.filter(
		({script}) => runsPrograms(script) && !scripts.some(({name}) => script.includes(path.basename(name))),
	);
	return [
		...programs.map(({name, builtBy}) => ({
			...inFolder(name),
			origin: `built by ${builtBy}, run without arguments`,
		})),
		...scripts.map(({name, script}) => {
			const interpreter = interpreterOf(name, script) ?? 'bash';
			return {
				...inFolder(name, [interpreter]),
				script,
				origin: `run by ${interpreter}, if the programs miss a fault`,
			};
		}),
		...ownRecipes.map(({folder, target, script}) => ({
			name: folder === '.' ? `make ${target}` : `make -C ${folder} ${target}`,
			command: `exec bash -c ${quote(script)}`,
			folder,
			script,
			origin: 'run if the programs miss a fault',
		})),
	];
};
