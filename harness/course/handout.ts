import path from 'node:path';
import {generate} from '../../kernel-patch/index.js';
import {readTree} from '../../kernel-patch/source/tree.js';
import {InputError} from '../errors.js';
import type {Listener} from '../events.js';
import {writeAtomic} from '../host/files.js';
import {replaceOutput} from '../host/output-folder.js';
import {locateSource} from '../kernel-build/source.js';
import {unpack} from '../kernel-build/unpack.js';
import {containerFiles} from './container.js';
import {courseFile} from './find.js';
import {formatCourse} from './format.js';
import type {Course} from './read.js';
import {sheetOf, starterFile} from './sheet.js';

type Options = {folder: string; source?: string; listener: Listener};

/** Writes what students get, and resolves to the files' names. The course file has none of the teacher's comments. */
export const writeHandout = async (course: Course, {folder, source, listener}: Options): Promise<string[]> => {
	const {line, parameters} = course;
	if (source === undefined && !line.buildable) {
		throw new InputError(`aufair cannot get Linux ${line.name}. Give the students' tree or archive with --source.`);
	}

	// The cache has the unpacked tree after the first time, and grading needs it too.
	const tree = source ?? (await unpack(await locateSource(undefined, listener, line.name), listener)).folder;
	const {line: found, release} = await readTree(tree);
	if (found !== line) {
		throw new InputError(`${tree} is Linux ${release}, and the course is on ${line.name}.`);
	}

	const {patch} = await generate({...parameters, source: tree, starter: true});
	const files = {
		'sheet.md': sheetOf(course, release),
		[starterFile]: patch,
		[courseFile]: await formatCourse(course),
		...(await containerFiles()),
	};
	await replaceOutput(
		folder,
		text => listener({type: 'note', text}),
		async draft => {
			for (const [name, contents] of Object.entries(files)) {
				await writeAtomic(path.join(draft, name), contents);
			}
		},
	);
	return Object.keys(files);
};
