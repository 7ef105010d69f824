import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {testsVerdictSchema} from '../check-tests/verdict.js';
import {writeAtomic} from '../host/files.js';
import {operationsRule} from '../rules.js';
import {defaultNumbers, numbersSchema} from './numbers.js';
import {readStored} from './stored-file.js';

/** This rises whenever a judge comes to other verdicts, so that stored judgements are made again. */
export const judgesVersion = 2;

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

const functionVerdict = z.object({
	name: z.string(),
	status: z.enum(['right', 'unneeded', 'wrong', 'unwritten', 'open']),
	rule: z.string().optional(),
	explanation: z.string().optional(),
	/** The other functions of which any one could mend the same fault. */
	alternatives: z.array(z.string()).optional(),
});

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
	version: z.literal(3),
	/** What the course system calls this student or group. */
	id: z.string().optional(),
	/** Why there is no evidence about the solution. Such a submission has no score, and is tried again. */
	notGraded: z.string().optional(),
	/** That reason as the student is told it. It is missing if the cause does not lie in the submission. */
	forStudent: z.string().optional(),
	/** The digest of the hand-in that was judged, the numbers that it was judged by, and the judges' version. */
	handIn: z.string().optional(),
	numbers: numbersSchema.optional(),
	judges: z.number().optional(),
	/** The verdicts of `aufair check`, if it could read the solution. */
	functions: z.array(functionVerdict).optional(),
	/** A failure of the solution that the check could lay at no single function. */
	unplaced: z.object({rule: z.string(), explanation: z.string()}).optional(),
	/** What the compiler and the check have to say about the code. It costs nothing. */
	warnings: z.array(z.string()).optional(),
	/** For the teacher alone: the eight functions are those that aufair ships, but for names, comments and spacing. */
	equalsAnswer: z.literal(true).optional(),
	/** The work is for one line, and ran in the starter of another. An `obstacle` has kept it from running at all. */
	ported: z.object({from: z.string(), to: z.string(), obstacle: z.string().optional()}).optional(),
	/** The evidence that the solution is another policy, such as round robin, and not AUFAIR with a mistake. */
	otherPolicy: z.string().optional(),
	/** The verdict on the student's own tests, if a run with --tests has judged them. */
	ownTests: testsVerdictSchema.optional(),
});

/** The contents of grade.json: all that is known of one submission, before any points are given. */
export type Judgement = z.infer<typeof current>;

/** What judging a submission finds out. */
export type Findings = Omit<
	Judgement,
	'format' | 'version' | 'name' | 'id' | 'identity' | 'seconds' | 'handIn' | 'numbers' | 'judges'
>;

/** Stands in for a judgement that does not exist, or does not count. */
export const notJudged = ({name, id}: {name: string; id?: string}, notGraded: string): Judgement => ({
	...{format: 'aufair-grade', version: 3, name, id, identity: '', seconds: 0},
	...{notGraded, tests: [], causes: []},
});

const secondVersion = current.extend({
	version: z.literal(2),
	functions: z
		.array(functionVerdict.extend({status: z.enum(['right', 'wrong', 'unwritten', 'undecided'])}))
		.optional(),
});

/** Version 2 also counted a test of the judge itself. */
const upgradeSecond = ({functions, ...old}: z.infer<typeof secondVersion>): Judgement => ({
	...old,
	version: 3,
	tests: old.tests.filter(({title}) => title !== 'T1: SCHED_RR, judged the same way, fails'),
	functions: functions?.map(({status, ...each}) => ({...each, status: status === 'undecided' ? 'open' : status})),
});

const firstVersion = z.object({...common, version: z.literal(1), refused: z.literal(true).optional()});

/** Version 1 also gave 0 where a submission could not be read, or QEMU failed. Only its messages tell that. */
const upgradeFirst = ({refused, problem, ...old}: z.infer<typeof firstVersion>): Judgement => {
	const wasTested = old.tests.length > 0 && !/^QEMU /.test(problem ?? '');
	const hasEvidence = !refused && (wasTested || /^It does not compile: /.test(problem ?? ''));
	return upgradeSecond({
		...old,
		version: 2,
		...(hasEvidence ? {problem} : {notGraded: problem ?? 'It was not tested.'}),
		tests: old.tests.map(test => (test.rule === 'S1' ? {...test, rule: operationsRule} : test)),
	});
};

const anyVersion = z.union([current, secondVersion.transform(upgradeSecond), firstVersion.transform(upgradeFirst)]);

/** Throws if the folder has a grade.json that cannot be read. It may be a newer aufair's, and must not be replaced. */
export const readJudgement = (folder: string): Judgement | undefined => {
	const advice = 'Its folder is left as it is. Delete the file to have it judged again.';
	const judgement = readStored(path.join(folder, 'grade.json'), anyVersion, advice);
	return judgement && {...judgement, numbers: judgement.numbers ?? numbersOfResults(folder)};
};

const results = z.object({
	configuration: z.object({weights: z.number(), slice: z.number(), policy: z.number().default(0)}),
});

/** Before version 3, only the guest's results said which numbers a submission was judged by. */
const numbersOfResults = (folder: string): Judgement['numbers'] => {
	try {
		const text = fs.readFileSync(path.join(folder, 'results/results.json'), 'utf8');
		const {policy, ...numbers} = results.parse(JSON.parse(text)).configuration;
		// The lower numbers are the kernel lines' own.
		return {...defaultNumbers, ...numbers, policy: policy > 8 ? policy : undefined};
	} catch {
		// It was never tested.
		return undefined;
	}
};

export const writeJudgement = async (folder: string, judgement: Judgement): Promise<void> =>
	writeAtomic(path.join(folder, 'grade.json'), `${JSON.stringify(judgement)}\n`);
