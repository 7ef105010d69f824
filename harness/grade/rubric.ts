import fs from 'node:fs';
import {sum} from 'simple-statistics';
import {z} from 'zod';
import {InputError, messageOf} from '../errors.js';
import {decodeStrictly} from '../host/encoding.js';
import {operationsRule} from '../rules.js';

export type Rubric = {
	/** The weight of each rule among the rules. */
	rules: Record<string, number>;
	/** The points, of 100, that the starter's eight functions give where the check can read them. */
	functions: number;
	/** The points, of 100, for the student's own tests. It is `undefined` if they do not count. */
	tests?: number;
	/** The points, of 100, for each item that a reader marks, such as the design. */
	reader: Record<string, number>;
	/** The rules, or `Functions` or `Tests`, whose results Gradescope shows only once grades are published. */
	hidden: string[];
};

export const functionsRule = 'Functions';
export const testsRule = 'Tests';

export const defaultTestPoints = 30;

/**
 * The test of the order of turns (R5) also covers the range of weights (R2), their drawing (R3) and the pick at weight
 * 0 (R6). The tests of fair shares (T1) cover the empty queue (R4).
 */
export const defaultRubric: Rubric = {
	rules: {
		...{R1: 4, R3: 4, R5: 20, R7: 8, R8: 8, [operationsRule]: 10},
		...{S2: 4, S3: 3, S4: 3, S5: 3, S6: 3, S7: 5},
		...{T1: 10, T2: 11, T3: 10, T4: 6},
	},
	functions: 72,
	reader: {},
	hidden: [],
};

/** The names of the parts of a score, in the order of the tables' columns. */
export const columnsOf = ({rules, tests, reader}: Rubric): string[] => [
	functionsRule,
	...Object.keys(rules),
	...(tests === undefined ? [] : [testsRule]),
	...Object.keys(reader),
];

/** The points, of 100, that the student's class earns. */
export const classPointsOf = ({tests = 0, reader}: Rubric): number => 100 - tests - sum(Object.values(reader));

/** Stored rubrics may call the tests of the class's operations S1. */
const currentName = (name: string): string => (name === 'S1' ? operationsRule : name);

const weight = z.number().min(0).max(1e6).optional();
const points = z.number().min(0).max(100);
const ruleKeys = [...Object.keys(defaultRubric.rules), 'S1'];
const partNames = [functionsRule, testsRule, ...ruleKeys];

/** An item is a column of grades.csv and of a file of marks, whose headings may be in any case. */
export const takenNames = [...partNames, 'name', 'id', 'folder', 'score', 'kind', 'findings', 'add', 'set', 'comment']
	.concat('before marks', 'at stake')
	.map(name => name.toLowerCase());

const readerItems = z.record(z.string(), points).superRefine((items, context) => {
	const headings = Object.keys(items).map(name => name.toLowerCase());
	for (const [index, name] of Object.keys(items).entries()) {
		if (!/^\p{L}([\p{L}\p{M}\d ()&/.-]*[^\s,;"])?$/u.test(name)) {
			context.addIssue(
				`"${name}" cannot head a column. Start with a letter, and use no comma, semicolon or quote.`,
			);
		} else if ([...takenNames, ...headings.slice(0, index)].includes(name.toLowerCase())) {
			context.addIssue(`"${name}" is the name of another column of the grades. Choose another.`);
		}
	}
});

/** What a teacher writes: the points that differ from the default rubric's. */
export const rubricChangesSchema = z.strictObject(
	{
		...Object.fromEntries(ruleKeys.map(rule => [rule, weight])),
		[functionsRule]: points.optional(),
		[testsRule]: points.optional(),
		reader: readerItems.nullish(),
		hidden: z.array(z.enum(partNames)).nullish(),
	},
	{
		error: issue =>
			issue.code === 'unrecognized_keys'
				? `${issue.keys.join(', ')}: no rule has this name. An item that a reader marks goes under "reader".`
				: undefined,
	},
);

export type RubricChanges = z.infer<typeof rubricChangesSchema>;

export const rubricOf = (changes: RubricChanges, withTests: boolean): Rubric => {
	const {[functionsRule]: functions, [testsRule]: tests = defaultTestPoints, reader, hidden, ...weights} = changes;
	const renamed = Object.entries(weights).map(([rule, value]) => [currentName(rule), value as number] as const);
	const rubric = {
		rules: {...defaultRubric.rules, ...Object.fromEntries(renamed)},
		functions: functions ?? defaultRubric.functions,
		...(withTests ? {tests} : {}),
		reader: reader ?? {},
		hidden: hidden?.map(name => currentName(name)) ?? [],
	};
	// Only the check judges the structure, so an image could earn nothing from those rules alone.
	if (Object.entries(rubric.rules).every(([rule, value]) => value === 0 || /^S[3-6]$/.test(rule))) {
		throw new InputError("The rubric gives no points at all for the guest's tests.");
	}

	if (classPointsOf(rubric) < 0) {
		const total = 100 - classPointsOf(rubric);
		throw new InputError(`The rubric gives ${total} points for the student's tests and a reader's items, of 100.`);
	}

	return rubric;
};

export const readRubricFile = (file: string): RubricChanges => {
	try {
		return rubricChangesSchema.parse(JSON.parse(decodeStrictly(fs.readFileSync(file), file)));
	} catch (error) {
		const problem = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
		const example = {[functionsRule]: defaultRubric.functions, ...defaultRubric.rules, reader: {Design: 10}};
		throw new InputError(`--rubric ${file}: ${problem}\nA rubric is JSON, such as ${JSON.stringify(example)}.`);
	}
};
