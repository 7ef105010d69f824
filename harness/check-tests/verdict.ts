/** Turns the runs of a set of tests into a score. */
import {z} from 'zod';
import {demands, describeRight, faults, type Fault} from './kernels.js';
import {settingsFile} from './settings.js';
import {catchesAll, hidesItsVerdict, isForReader, isValid, maxBusySeconds, type Trial} from './trials.js';

export const testsVerdictSchema = z.object({
	faults: z.array(
		z.object({
			demand: z.enum(demands),
			text: z.string(),
			status: z.enum(['caught', 'endless', 'no verdict', 'missed']),
			/** The test that caught it, or that never ends on it. */
			test: z.string().optional(),
		}),
	),
	/** What kept a test from earning points. */
	notes: z.array(z.string()),
	/** No test gives a verdict, so only a reader can say what they are worth. */
	needsReader: z.boolean(),
});

export type TestsVerdict = z.infer<typeof testsVerdictSchema>;

type FaultVerdict = TestsVerdict['faults'][number];

export type Unbuilt = {errors: Map<string, string>; otherLanguages: string[]};

export const verdictOf = (trials: Trial[], {errors, otherLanguages}: Unbuilt): TestsVerdict => {
	const forReader = catchesAll(trials) ? [] : trials.filter(trial => isForReader(trial) || hidesItsVerdict(trial));
	const isOpen = forReader.length + otherLanguages.length > 0;
	const isEmpty = trials.length + errors.size + otherLanguages.length === 0;
	return {
		faults: faults.map(fault => verdictOn(fault, trials, isOpen)),
		notes: [
			...(isEmpty ? ['No tests were found. A test is a C file with a main().'] : []),
			...[...errors].map(
				([name, text]) => `${name} does not compile: ${/error.*|undefined.*/.exec(text)?.[0] ?? text}`,
			),
			...otherLanguages.map(name => `${name} gets no verdict, because only C is built.`),
			...trials.flatMap(trial => rejectionOf(trial, trials) ?? []),
			...forReader.map(trial => {
				const why = hidesItsVerdict(trial)
					? 'it prints FAIL, but not at the start of a line, and exits with status 0'
					: 'it prints figures, and leaves them to a reader';
				return `${trial.test.name} gets no verdict: ${why}.`;
			}),
		],
		needsReader: isOpen && trials.every(trial => !isValid(trial) || forReader.includes(trial)),
	};
};

const verdictOn = (fault: Fault, trials: Trial[], isOpen: boolean): FaultVerdict => {
	const {demand, text} = fault;
	const [failing, endless] = ['failed', 'endless'].map(
		status => trials.find(({faulty}) => faulty.get(fault)?.status === status)?.test.name,
	);
	if (failing !== undefined) {
		return {demand, text, status: 'caught', test: failing};
	}

	return endless === undefined
		? {demand, text, status: isOpen ? 'no verdict' : 'missed'}
		: {demand, text, status: 'endless', test: endless};
};

const rejectionOf = ({test, right}: Trial, trials: Trial[]): string | undefined => {
	const {kernel, run} = right.at(-1) ?? {};
	if (kernel === undefined || run === undefined || run.status === 'passed') {
		return undefined;
	}

	const script = trials.find(other => isValid(other) && other.test.script !== undefined);
	if (script !== undefined && test.script === undefined && right.length === 1) {
		return `${test.name} counts only as a part of ${script.test.name}. By itself, it ${run.reason}.`;
	}

	const limit = run.busySeconds > maxBusySeconds ? ` within ${maxBusySeconds} s of CPU time` : '';
	const advice = right.length > 1 ? ' It passes on others, so a limit of its own may be too tight.' : '';
	const parts = test.script === undefined ? '' : ` List its parts in ${settingsFile}, and each counts by itself.`;
	return `${test.name} earns nothing. On ${describeRight(kernel)}, it ${run.reason}${limit}.${advice}${parts}`;
};

const credits = {caught: 1, endless: 0.5, 'no verdict': 0, missed: 0};

/** Each fault counts the same. The result is a whole number from 0 to 100. */
export const scoreOfTests = ({faults: all}: TestsVerdict): number =>
	Math.round((100 * all.reduce((total, {status}) => total + credits[status], 0)) / all.length);

export const describeFault = ({status, test}: FaultVerdict): string =>
	({caught: `${test}`, endless: `${test} never ends (half)`, 'no verdict': 'no verdict', missed: 'not caught'})[
		status
	];

/** Tests that leave everything to a reader have no score yet. */
export const describeTestsScore = (verdict: TestsVerdict): string => {
	const score = scoreOfTests(verdict);
	const least = score > 0 ? ` (at least ${score} of 100)` : '';
	return verdict.needsReader ? `no verdict${least}` : `${score} of 100`;
};
