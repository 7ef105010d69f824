/** Explains a run that the solution ended by a crash, an endless loop or a warning. */
import path from 'node:path';
import type {Step} from './driver.js';
import {functionNames, withOriginalNames} from './functions.js';
import type {Program} from './program.js';
import {Violation} from './violation.js';

export const stopViolation = ({stop, text = '', calls = []}: Step): Violation => {
	const underWay = calls.flatMap(number => functionNames[number] ?? []).reverse();
	const messages = {
		crash: `The code crashes: ${text}.`,
		sanitizer: 'The code does something that C leaves undefined.',
		loop: 'The code never returns from a loop.',
		warning: `The code warns: ${withOriginalNames(text).trim()}`,
	};
	return new Violation('T1', [...new Set(underWay)], messages[stop ?? 'crash']);
};

/** The innermost place of a backtrace that is in the solution's own file, such as `aufair.c:52`. */
export const locateStop = async (program: Program, {frames = []}: Step, file: string): Promise<string | undefined> => {
	// A return address lies behind its call. The address of a fault is exact, but rarely the first byte of its line.
	const addresses = frames.map(address => (address - 1).toString(16));
	const {stdout} = await program.run(['addr2line', '-e', program.file, ...addresses]);
	const places = [...stdout.matchAll(/^(.+):(\d+)/gm)];
	const own = places.find(([, name = '']) => path.resolve(name) === path.resolve(file));
	return own && `${file}:${own[2]}`;
};

/** The one line of a sanitizer's report that says what happened. */
export const sanitizerFinding = (report: string): string | undefined =>
	/runtime error: (.*)/.exec(report)?.[1] ?? /AddressSanitizer: ([\w-]+)/.exec(report)?.[1];
