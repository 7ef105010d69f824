import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {testsVerdictSchema} from '../check-tests/verdict.js';
import {writeAtomic} from '../host/files.js';
import {operationsRule} from '../rules.js';

const tests = z.array(
	z.object({
		rule: z.string(),
		title: z.string(),
		status: z.enum(['passed', 'failed', 'skipped']),
		message: z.string().optional(),
		/** Earlier crashes kept this test from running. Its status is `failed`. */
		notRun: z.literal(true).optional(),
	}),
);

export const functionsSchema = z.array(
	z.object({
		name: z.string(),
		status: z.enum(['right', 'wrong', 'unwritten', 'undecided']),
		rule: z.string().optional(),
		explanation: z.string().optional(),
	}),
);

const common = {
	format: z.literal('aufair-grade'),
	name: z.string(),
	/** A digest of the submission and of the grading settings. It is empty if the submission must be judged again. */
	identity: z.string(),
	kind: z.enum(['image', 'tree', 'patch', 'files']).optional(),
	seconds: z.number(),
	/** The solution's own fault that kept it from being tested, or that ended its tests early. */
	problem: z.string().optional(),
	/** The verdict of each test. A submission of source also has one for the Kconfig option (S7). */
	tests,
	/** The likely causes of the failures, without duplicates. */
	causes: z.array(z.string()),
};

const current = z.object({
	...common,
	version: z.literal(2),
	/** What the course system calls this student or group. */
	id: z.string().optional(),
	/** Why there is no evidence about the solution. Such a submission has no score, and is tried again. */
	notGraded: z.string().optional(),
	/** The verdicts of `aufair check`, if it could read the solution. */
	functions: functionsSchema.optional(),
	/** The evidence that the solution is another policy, such as round robin, and not AUFAIR with a mistake. */
	otherPolicy: z.string().optional(),
	/** The verdict on the student's own tests, if a run with --tests has judged them. */
	ownTests: testsVerdictSchema.optional(),
});

/** The contents of grade.json: all that is known of one submission, before any points are given. */
export type Judgement = z.infer<typeof current>;

/** What judging a submission finds out. */
export type Findings = Omit<Judgement, 'format' | 'version' | 'name' | 'id' | 'identity' | 'seconds'>;

const firstVersion = z.object({...common, version: z.literal(1), refused: z.literal(true).optional()});

/** Version 1 also gave 0 where a submission could not be read, or QEMU failed. Only its messages tell that. */
const upgrade = ({refused, problem, ...old}: z.infer<typeof firstVersion>): Judgement => {
	const wasTested = old.tests.length > 0 && !/^QEMU /.test(problem ?? '');
	const hasEvidence = !refused && (wasTested || /^It does not compile: /.test(problem ?? ''));
	return {
		...old,
		version: 2,
		...(hasEvidence ? {problem} : {notGraded: problem ?? 'It was not tested.'}),
		tests: old.tests.map(test => (test.rule === 'S1' ? {...test, rule: operationsRule} : test)),
	};
};

export const readJudgement = (folder: string): Judgement | undefined => {
	try {
		const stored: unknown = JSON.parse(fs.readFileSync(path.join(folder, 'grade.json'), 'utf8'));
		return current.or(firstVersion.transform(upgrade)).parse(stored);
	} catch {
		return undefined;
	}
};

export const writeJudgement = async (folder: string, judgement: Judgement): Promise<void> =>
	writeAtomic(path.join(folder, 'grade.json'), `${JSON.stringify(judgement)}\n`);
