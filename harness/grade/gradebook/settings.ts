/** What a gradebook remembers from run to run. */
import path from 'node:path';
import {isDeepStrictEqual} from 'node:util';
import {z} from 'zod';
import type {Parameters} from '../../../kernel-patch/parameters.js';
import {InputError} from '../../errors.js';
import {areSameNumbers, defaultNumbers, describeNumbers, numbersSchema, type Numbers} from '../numbers.js';
import {readRubricFile, rubricChangesSchema} from '../rubric.js';

/** These can change without judging a class again. */
const scoringSchema = z.object({rubric: rubricChangesSchema, tests: z.boolean(), layout: z.string().optional()});

type Scoring = z.infer<typeof scoringSchema>;

export const settingsSchema = scoringSchema.extend({
	numbers: numbersSchema,
	source: z.string().optional(),
	configs: z.array(z.string()),
	/** What the course file said at the last run. */
	course: scoringSchema.optional(),
});

export type Settings = z.infer<typeof settingsSchema>;

/** What a course file says. */
export type CourseSettings = Scoring & {numbers: Numbers};

export type SettingsOptions = Partial<Parameters> & {
	course?: CourseSettings;
	/** A file. */
	rubric?: string;
	tests?: boolean;
	layout?: string;
	source?: string;
	config?: string[];
	/** Whether the teacher has said to judge everything again. */
	rejudge?: boolean;
};

/**
 * The numbers are the options', else the course file's, else the gradebook's, and change only with --rejudge. Of the
 * other settings, the latest word counts: an option, or an edit of the course file.
 */
export const settingsFor = (options: SettingsOptions, stored: Partial<Settings>): Settings => {
	const {course, source, config} = options;
	const usual = course?.numbers ?? stored.numbers ?? defaultNumbers;
	const {weights = usual.weights, slice = usual.slice, policy = usual.policy} = options;
	const numbers = {weights, slice, policy, linux: usual.linux};
	if (stored.numbers !== undefined && !areSameNumbers(numbers, stored.numbers) && !options.rejudge) {
		throw new InputError(
			`These grades were judged with ${describeNumbers(stored.numbers)}, and this run has ` +
				`${describeNumbers(numbers)}.\nTo judge every submission again, grade with --rejudge. ` +
				'To keep these grades, put their numbers in aufair.yml or the options, or choose another --out.',
		);
	}

	const latest = <Key extends keyof Scoring>(key: Key): Scoring[Key] | undefined =>
		course === undefined || isDeepStrictEqual(course[key], stored.course?.[key]) ? stored[key] : course[key];
	return {
		numbers,
		rubric: options.rubric === undefined ? (latest('rubric') ?? {}) : readRubricFile(options.rubric),
		tests: options.tests ?? latest('tests') ?? false,
		layout: options.layout ?? latest('layout'),
		source: source === undefined ? stored.source : path.resolve(source),
		configs: config?.map(file => path.resolve(file)) ?? stored.configs ?? [],
		course:
			course === undefined ? stored.course : {rubric: course.rubric, tests: course.tests, layout: course.layout},
	};
};

export const describeSettings = ({numbers, rubric, tests, course}: Settings): string => {
	const own = Object.keys(rubric).length > 0 ? 'the one given with --rubric' : 'the default';
	const whose = isDeepStrictEqual(rubric, course?.rubric) ? "the course's" : own;
	return `Settings: ${describeNumbers(numbers)}. The rubric is ${whose}, and tests ${tests ? '' : 'do not '}count.`;
};
