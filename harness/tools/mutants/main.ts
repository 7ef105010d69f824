/** npm run mutants [NAME...]: tries both judges on right solutions and on wrong ones. `check` needs no kernel. */
import path from 'node:path';
import {allLines} from '../../../kernel-patch/lines/index.js';
import {exercise} from '../../../kernel-patch/templates/starter.js';
import {applyHook} from '../../../kernel-patch/edits/hook.js';
import {buildSecondClass} from '../../check-tests/kernel/build.js';
import {buildWithOverride} from '../../kernel-build/index.js';
import type {Rewrite} from '../../kernel-build/pipeline.js';
import {withDisplay, type Display} from '../../cli/display.js';
import {runMain} from '../../cli/run-main.js';
import {chooseKernel} from '../../guest/kernel/choose.js';
import type {Results} from '../../results/results.js';
import {describeTotals, totalsOf} from '../../results/totals.js';
import {runSuite, type SuiteOptions, type SuiteOutcome} from '../../runner/index.js';
import {defaultOut} from '../../host/paths.js';
import {choose} from '../select-names.js';
import {faults, type Fault} from './faults.js';
import {buildStarter} from './starter/build.js';
import {checkFunctions, checkSlip, faultsIn} from './starter/check.js';
import {guestCauses, subtleSlips} from './starter/guest-causes.js';
import {otherPolicies} from './starter/other-policies.js';
import {isInRange, scoreFor, type SolutionKind} from './starter/scores.js';
import {slips} from './starter/slips.js';
import {rightSolutions, withSlip} from './starter/solutions.js';
import {readings, studentFaults} from './student-variants.js';
import {outcomeOf, type FaultOutcome} from './outcome.js';

type Outcome = FaultOutcome | 'accepted' | 'rejected';

const runOn = async (
	image: string,
	name: string,
	options: Partial<SuiteOptions>,
	{listener}: Display,
): Promise<SuiteOutcome> => {
	const out = path.join(defaultOut, 'mutants', name);
	const kernel = await chooseKernel({kernel: image, out}, listener);
	return runSuite({kernel, out, listener, ...options});
};

const resultsOf = async (...args: Parameters<typeof runOn>): Promise<Results> => (await runOn(...args)).results;

const asStudent = async (name: string, words: string, display: Display): Promise<Results> =>
	resultsOf(await buildSecondClass(display.listener), name, {rules: true, append: `student=${words}`}, display);

const accept = (name: string, {tests}: Results, {print}: Display): Outcome => {
	const totals = totalsOf(tests);
	print(`${name}: ${totals.failed === 0 ? 'accepted' : 'REJECTED'} (${describeTotals(totals)})`);
	return totals.failed === 0 ? 'accepted' : 'rejected';
};

const judge = (name: string, results: Results, right: string[], {print}: Display): Outcome => {
	const {diagnosis, named} = outcomeOf(results, right);
	const figures = `${describeTotals(totalsOf(results.tests))}, ${results.seconds.toFixed(0)} s`;
	print(`${name}: ${diagnosis} [${named.join(', ')}] (${figures})`);
	return diagnosis;
};

const rewriteFor =
	(fault: Fault): Rewrite =>
	(files, {line}) => {
		const file = fault.file ?? line.classFile;
		return new Map([...files, [file, applyHook(file, files.get(file) ?? '', fault)]]);
	};

const tryMutant = async (fault: Fault, display: Display): Promise<Outcome> => {
	const {name, cause} = fault;
	// A fault changes one file, so all of them share the default kernel's objects.
	const variant = {name: JSON.stringify(fault), rewrite: rewriteFor(fault), beside: defaultOut};
	const {image} = await buildWithOverride(
		{out: path.join(defaultOut, 'mutants', name), listener: display.listener},
		variant,
	);
	const outcome = judge(name, await resultsOf(image, name, {rules: true}, display), [cause], display);
	const {tests} = await resultsOf(image, `${name}/replay`, {match: ['^Replay: (5 |.*one CPU)']}, display);
	const broken = tests.flatMap(({message = ''}) => /\((\w+)\) is broken/.exec(message)?.[1] ?? []);
	display.print(`  by replay: ${[...new Set(broken)].join(', ') || 'no mismatch'}`);
	return outcome;
};

const trials = new Map<string, (display: Display) => Promise<Outcome>>();
for (const [title, words] of Object.entries(readings)) {
	const name = `reading-${title.replace(', ', '-')}`;
	trials.set(name, async display => accept(name, await asStudent(name, words, display), display));
}

for (const [words, right] of Object.entries(studentFaults)) {
	const name = `student-${words.replaceAll(',', '+')}`;
	trials.set(name, async display => judge(name, await asStudent(name, words, display), right, display));
}

const misscored: string[] = [];

const asStarter = async (name: string, functions: string, kind: SolutionKind, display: Display): Promise<Results> => {
	const outcome = await runOn(await buildStarter(functions, display.listener), name, {rules: true}, display);
	const score = scoreFor(outcome, await checkFunctions(functions));
	const fit = isInRange(score, kind) ? 'fits' : 'DOES NOT FIT';
	display.print(`${name}: score ${score.total} and ${score.atStake} at stake, which ${fit} "${kind}"`);
	misscored.push(...(isInRange(score, kind) ? [] : [name]));
	return outcome.results;
};

trials.set('starter', async display =>
	judge('starter', await asStarter('starter', exercise, 'nothing written', display), ['unwritten'], display),
);

for (const [name, functions] of rightSolutions) {
	trials.set(`check-${name}`, async ({print}) => {
		// Some of them use helpers that 2.6.34 lacks.
		const lines = (await allLines()).filter(({buildable}) => buildable);
		const faults = (await Promise.all(lines.map(async line => faultsIn(functions, line.name)))).flat();
		print(`check-${name}: ${faults.length === 0 ? 'accepted' : `REJECTED ${JSON.stringify(faults)}`}`);
		return faults.length === 0 ? 'accepted' : 'rejected';
	});
	trials.set(name, async display => accept(name, await asStarter(name, functions, 'right', display), display));
}

for (const slip of slips) {
	trials.set(`check-${slip.name}`, async ({print}) => {
		const {outcome, named} = await checkSlip(slip);
		print(`check-${slip.name}: ${outcome} [${named.join(', ')}]`);
		return outcome;
	});
}

for (const slip of slips) {
	const [name, right] = [`slip-${slip.name}`, guestCauses[slip.name]];
	if (right !== undefined) {
		const kind = subtleSlips.has(slip.name) ? 'subtle slip' : 'slip';
		trials.set(name, async display =>
			judge(name, await asStarter(name, withSlip(slip), kind, display), right, display),
		);
	}
}

for (const policy of otherPolicies) {
	const {name} = policy;
	// A lottery among tasks also walks through all of them.
	const right = ['order-same-weight', 'order-lottery', ...(name === 'lottery-of-tasks' ? ['pick-cost'] : [])];
	trials.set(name, async display =>
		judge(name, await asStarter(name, withSlip(policy), 'other policy', display), right, display),
	);
}

for (const fault of faults) {
	trials.set(fault.name, async display => tryMutant(fault, display));
}

await runMain(async names =>
	withDisplay(async display => {
		const outcomes: Array<Outcome | undefined> = [];
		const all = [...trials.keys()];
		const asked = names.flatMap(name => (name === 'check' ? all.filter(each => each.startsWith('check-')) : name));
		for (const name of choose('trial', asked, all)) {
			outcomes.push(await trials.get(name)?.(display));
		}

		const count = (...kinds: Outcome[]): number =>
			outcomes.filter(outcome => outcome && kinds.includes(outcome)).length;
		const [caught, allFaults] = [
			count('right', 'unsure', 'wrong'),
			count('right', 'unsure', 'wrong', 'not caught'),
		];
		display.print(`${count('accepted')} of ${count('accepted', 'rejected')} right solutions accepted`);
		const causes = `${count('right')} with the right cause, ${count('wrong')} with a wrong one`;
		display.print(`${caught} of ${allFaults} faults caught: ${causes}`);
		const mistakes = count('rejected', 'wrong', 'not caught') + misscored.length;
		return mistakes === 0 && count('unsure') <= Math.ceil(allFaults / 5) ? 0 : 1;
	}),
);
