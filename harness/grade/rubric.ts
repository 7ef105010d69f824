import fs from 'node:fs';
import {z} from 'zod';
import {InputError, messageOf} from '../errors.js';
import {decoderFor} from '../host/encoding.js';
import {operationsRule} from '../rules.js';

export type Rubric = {
	/** The weight of each rule among the rules. */
	rules: Record<string, number>;
	/** The points, of 100, that the starter's eight functions give where the check can read them. */
	functions: number;
	/** The points, of 100, for the student's own tests. The class has the rest. Without --tests, it is `undefined`. */
	tests?: number;
	/** The rules, or `Functions` or `Tests`, whose results Gradescope shows only once grades are published. */
	hidden: string[];
};

export const functionsRule = 'Functions';
export const testsRule = 'Tests';

const defaultTestPoints = 30;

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
	hidden: [],
};

/** The names of the parts of a score, in the order of the tables' columns. */
export const columnsOf = ({rules, tests}: Rubric): string[] => [
	functionsRule,
	...Object.keys(rules),
	...(tests === undefined ? [] : [testsRule]),
];

/** Stored rubrics may call the tests of the class's operations S1. */
const currentName = (name: string): string => (name === 'S1' ? operationsRule : name);

const weight = z.number().min(0).max(1e6).optional();
const ruleKeys = [...Object.keys(defaultRubric.rules), 'S1'];
const schema = z.strictObject({
	...Object.fromEntries(ruleKeys.map(rule => [rule, weight])),
	[functionsRule]: z.number().min(0).max(100).optional(),
	[testsRule]: z.number().min(0).max(100).optional(),
	hidden: z.array(z.enum([functionsRule, testsRule, ...ruleKeys])).optional(),
});

/** Returns the default rubric, with what a JSON file overrides. */
export const readRubric = (file: string | undefined, withTests = false): Rubric => {
	const testPoints = (tests = defaultTestPoints): Partial<Rubric> => (withTests ? {tests} : {});
	if (file === undefined) {
		return {...defaultRubric, ...testPoints()};
	}

	let changes;
	try {
		const bytes = fs.readFileSync(file);
		changes = schema.parse(JSON.parse(decoderFor(bytes).decode(bytes)));
	} catch (error) {
		const problem = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
		const example = {[functionsRule]: defaultRubric.functions, ...defaultRubric.rules, hidden: []};
		throw new InputError(`--rubric ${file}: ${problem}\nA rubric is JSON, such as ${JSON.stringify(example)}.`);
	}

	const {[functionsRule]: functions = defaultRubric.functions, [testsRule]: tests, hidden = [], ...weights} = changes;
	const renamed = Object.entries(weights).map(([rule, value]) => [currentName(rule), value as number] as const);
	const rules = {...defaultRubric.rules, ...Object.fromEntries(renamed)};
	// Only the check judges the structure, so an image could earn nothing from those rules alone.
	if (Object.entries(rules).every(([rule, value]) => value === 0 || /^S[3-6]$/.test(rule))) {
		throw new InputError(`--rubric ${file} gives no points at all for the tests.`);
	}

	return {rules, functions, ...testPoints(tests), hidden: hidden.map(name => currentName(name))};
};
