import fs from 'node:fs';
import type {Line} from '../../../../kernel-patch/lines/line.js';
import type {Parameters} from '../../../../kernel-patch/parameters.js';
import {answer} from '../../../../kernel-patch/templates/class.js';
import {exercise} from '../../../../kernel-patch/templates/starter.js';
import type {Solution} from '../../../check/solution.js';
import {packagePath} from '../../../host/paths.js';
import type {Slip} from './slips.js';

const folder = packagePath('harness/tools/mutants/starter/solutions');

/** The eight functions of each right solution, by its name. */
export const rightSolutions = new Map([
	['answer', answer],
	...fs.readdirSync(folder).map(name => [name.slice(0, -2), fs.readFileSync(`${folder}/${name}`, 'utf8')] as const),
]);

export const withSlip = ({name, solution, edits}: Pick<Slip, 'name' | 'solution' | 'edits'>): string =>
	edits.reduce(
		(text, [find, replace]) => {
			if (text.split(find).length !== 2) {
				throw new Error(`${name}: "${find}" does not occur exactly once in ${solution}.`);
			}

			return text.replace(find, () => replace);
		},
		rightSolutions.get(solution) ?? '',
	);

/** The starter's new files with `functions` written in. All solutions add the same fields, to share objects. */
export const starterFilesWith = (functions: string, line: Line, parameters: Parameters): Record<string, string> => {
	const files = line.starter.files(parameters);
	const withFields = (file: string, struct: string, fields: string[]): string =>
		(files[file] ?? '').replace(
			`struct ${struct} {\n`,
			start => start + fields.map(field => `\t${field};\n`).join(''),
		);
	const entityFields = ['int weight', 'int ticks_used', 'u64 stamp', 'bool listed'];
	return {
		...files,
		[line.classFile]: (files[line.classFile] ?? '').replace(exercise, () => functions),
		[line.entityFile]: withFields(line.entityFile, 'sched_aufair_entity', entityFields),
		[line.runqueueFile]: withFields(line.runqueueFile, 'aufair_rq', ['struct task_struct *last']),
	};
};

/** The same, as `aufair check` takes it. */
export const solutionWith = (functions: string, line: Line, parameters: Parameters): Solution => {
	const files = starterFilesWith(functions, line, parameters);
	const fileAt = (path: string): Solution['classFile'] => ({path, text: files[path] ?? ''});
	return {
		line,
		parameters,
		classFile: fileAt(line.classFile),
		operations: fileAt(line.operationsFile),
		entityHeader: fileAt(line.entityFile),
		runqueueHeader: fileAt(line.runqueueFile),
		included: [],
	};
};
