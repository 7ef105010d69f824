import fs from 'node:fs';
import {sum} from 'simple-statistics';
import {z} from 'zod';
import {InputError, messageOf} from '../errors.js';
import {decoderFor} from '../host/encoding.js';
import type {Judgement} from './judgement.js';

/** Maps each rule's code to the points that it is worth. */
export type Rubric = Record<string, number>;

/**
 * The test of the order of turns (R5) also covers the range of weights (R2), their drawing (R3) and the pick at weight
 * 0 (R6). The tests of fair shares (T1) cover the empty queue (R4).
 */
export const defaultRubric: Rubric = {
	R1: 4,
	R3: 4,
	R5: 20,
	R7: 8,
	R8: 8,
	S1: 10,
	S2: 4,
	S7: 5,
	T1: 10,
	T2: 11,
	T3: 10,
	T4: 6,
};

/** Returns the default rubric, with the points that a JSON file overrides. */
export const readRubric = (file: string | undefined): Rubric => {
	if (file === undefined) {
		return defaultRubric;
	}

	let changes;
	try {
		const bytes = fs.readFileSync(file);
		const schema = z.partialRecord(z.enum(Object.keys(defaultRubric)), z.number().min(0).max(1e6));
		changes = schema.parse(JSON.parse(decoderFor(bytes).decode(bytes))) as Rubric;
	} catch (error) {
		const problem = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
		throw new InputError(
			`--rubric ${file}: ${problem}\nA rubric is JSON, such as ${JSON.stringify(defaultRubric)}.`,
		);
	}

	const rubric = {...defaultRubric, ...changes};
	if (sum(Object.values(rubric)) === 0) {
		throw new InputError(`--rubric ${file} gives no points at all.`);
	}

	return rubric;
};

export type RuleScore = {rule: string; points: number; maxPoints: number; tests: Judgement['tests']};
export type Score = {total: number; rules: RuleScore[]};

/** A submission in the tables. One that was refused has no score. */
export type Row = {slug: string; judgement: Judgement; score: Score | undefined};

/**
 * Each rule earns its points by the share of its tests that pass. Rules that could not be tested, such as the Kconfig
 * option (S7) of an image, are left out, and the rest are scaled to 100.
 */
export const scoreOf = ({tests}: Judgement, rubric: Rubric): Score => {
	const tested = Object.entries(rubric)
		.map(([rule, weight]) => ({
			rule,
			weight,
			ruleTests: tests.filter(test => test.rule === rule && test.status !== 'skipped'),
		}))
		.filter(({ruleTests}) => ruleTests.length > 0);
	const scale = 100 / (sum(tested.map(({weight}) => weight)) || 1);
	const exact = tested.map(({rule, weight, ruleTests}) => {
		const share = ruleTests.filter(({status}) => status === 'passed').length / ruleTests.length;
		return {rule, points: share * weight * scale, maxPoints: weight * scale, tests: ruleTests};
	});
	return {
		total: rounded(sum(exact.map(({points}) => points))),
		rules: exact.map(each => ({...each, points: rounded(each.points), maxPoints: rounded(each.maxPoints)})),
	};
};

const rounded = (points: number): number => Math.round(10 * points) / 10;
