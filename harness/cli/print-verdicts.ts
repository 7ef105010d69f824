import {styleText} from 'node:util';
import {causesIn, commandLabel, describeCause, describeTests, problemsIn, rootOf} from '../results/causes.js';
import type {Results, Verdict} from '../results/results.js';
import {describeRule} from '../rules.js';

const marks = {passed: ['green', '✔'], failed: ['red', '✘'], skipped: ['yellow', '-']} as const;

export const markOf = (status: Verdict['status']): string => {
	const [colour, mark] = marks[status];
	return process.stdout.isTTY && process.stdout.hasColors() ? styleText(colour, mark) : mark;
};

export const indented = (text: string): string => text.replaceAll(/^/gm, '    ');

/** Returns a function that prints verdicts as they come. Of the failures with one cause, it prints only the first. */
export const verdictPrinter = (print: (line: string) => void): ((verdict: Verdict) => void) => {
	const earlier: Verdict[] = [];
	const printedCauses = new Set<string>();
	return verdict => {
		const {title, status, message = '', notRun} = verdict;
		earlier.push(verdict);
		const cause = verdict.cause && rootOf(verdict.cause, causesIn(earlier));
		if (notRun || (cause && printedCauses.has(cause.id))) {
			return;
		}

		printedCauses.add(cause?.id ?? '');
		const repeatHint = verdict.command && commandLabel(verdict) + verdict.command;
		const why = [message, cause && describeCause(cause), repeatHint].filter(Boolean).join('\n');
		const detail = {passed: '', skipped: ` (skipped: ${message})`, failed: `\n${indented(why)}`};
		print(`${markOf(status)} ${title}${detail[status]}`);
	};
};

/**
 * The summary at the end of a run: how the kernel reads the exercise, the remarks, each cause of failure once, and the
 * tests that never ran.
 */
export const summaryOf = ({tests, readings = {}}: Results, withReadings: boolean): string => {
	const problems = problemsIn(tests).map(({cause, tests: failed}) => {
		const what = cause ? `${describeRule(cause.rule)}: ${cause.text}` : failed[0].title;
		return `${markOf('failed')} ${what}${cause ? `\n    It fails ${describeTests(failed)}.` : ''}`;
	});
	const neverRun = tests.filter(({notRun}) => notRun);
	const sections = {
		'How this kernel reads the exercise': withReadings
			? Object.entries(readings).map(([topic, text]) => `  ${topic} ${text}.`)
			: [],
		Remarks: [...new Set(tests.flatMap(({remarks = []}) => remarks))].map(remark => `  ${remark}`),
		'What is wrong': problems,
		'Never run, and counted as failed': neverRun.length > 0 ? [`  ${describeTests(neverRun)}`] : [],
	};
	return Object.entries(sections)
		.filter(([, lines]) => lines.length > 0)
		.map(([title, lines]) => `\n${title}:\n${lines.join('\n')}\n`)
		.join('');
};
