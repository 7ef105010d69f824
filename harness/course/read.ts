/** Reads aufair.yml. */
import fs from 'node:fs';
import {parse} from 'yaml';
import {z} from 'zod';
import {allLines, defaultLineName} from '../../kernel-patch/lines/index.js';
import type {Line} from '../../kernel-patch/lines/line.js';
import {resolveParameters, type Parameters} from '../../kernel-patch/parameters.js';
import {InputError, messageOf} from '../errors.js';
import type {CourseSettings} from '../grade/gradebook/settings.js';
import {rubricChangesSchema, rubricOf} from '../grade/rubric.js';
import {parseLayout} from '../grade/submissions/layouts/parse.js';
import {decodeStrictly} from '../host/encoding.js';
import {displayPath} from '../host/paths.js';

export type Course = CourseSettings & {line: Line; parameters: Parameters};

const schema = z.strictObject({
	version: z.literal(1, 'This aufair reads version 1. A file of a later version needs a later aufair.').default(1),
	weights: z.number().optional(),
	slice: z.number().optional(),
	policy: z.number().optional(),
	linux: z.union([z.string(), z.number().transform(String)]).default(defaultLineName),
	tests: z.union([z.boolean(), z.stringbool()], 'Expected true or false').default(false),
	layout: z.string('Expected a name or a pattern. Put quotes around one that starts with { or *').nullish(),
	rubric: rubricChangesSchema.nullish(),
});

export const readCourse = async (file: string): Promise<Course> => {
	const name = displayPath(file);
	const text = decodeStrictly(await fs.promises.readFile(file).catch(refusal(name)), name);
	const values = await Promise.resolve(text.replaceAll(/\r\n?/g, '\n')).then(parse).catch(refusal(name));
	return courseOf(values ?? {}).catch(refusal(name));
};

/** Checks the values of a course, and fills in the defaults. */
export const courseOf = async (values: unknown): Promise<Course> => {
	const {linux, tests, layout, rubric, ...given} = schema.parse(values);
	const lines = await allLines();
	const line = lines.find(({name}) => name === linux);
	if (line === undefined) {
		throw new InputError(`The kernel line must be one of ${lines.map(({name}) => name).join(', ')}, not ${linux}.`);
	}

	const parameters = resolveParameters(given, line);
	rubricOf(rubric ?? {}, tests);
	return {
		line,
		parameters,
		// With the line's own policy number, a kernel of another line keeps its own too.
		numbers: {...parameters, policy: parameters.policy === line.policy ? undefined : parameters.policy, linux},
		rubric: rubric ?? {},
		tests,
		layout: layout ? parseLayout(layout).name : undefined,
	};
};

const refusal =
	(name: string) =>
	(error: unknown): never => {
		const problem = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
		// The keys have the names of the options.
		throw new InputError(`${name}: ${problem.replace(/^--/, '')}`);
	};
