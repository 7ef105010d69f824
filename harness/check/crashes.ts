/** Explains a run that the solution ended by a crash, an endless loop or a warning. */
import path from 'node:path';
import type {Note, Stop} from './driver.js';
import {withOriginalNames} from './functions.js';
import type {Program} from './program.js';
import {Violation} from './violation.js';

export const stopViolation = ({kind, text}: Stop): Violation => {
	const said = withOriginalNames(text).trim();
	switch (kind) {
		case 'crash':
			return new Violation('Crash', `The code crashes: ${said}.`);
		case 'sanitizer':
			return new Violation('Crash', 'The code does something that C leaves undefined.');
		case 'given up':
			return new Violation('Crash', `The code gives up: ${said}`);
		case 'warning':
			return new Violation('Warning', `The code warns: ${said}`);
		case 'loop':
		case 'stuck':
			return new Violation('Hang', 'The code never returns from a loop.');
	}
};

/** The places of a backtrace that are in the student's files, innermost first, as in `aufair_del() at aufair.c:52`. */
export const placesOf = async (program: Program, {frames}: Note): Promise<string[]> => {
	const addresses = frames.filter(address => address > 0).map(address => address.toString(16));
	const {stdout} = await program.run(['addr2line', '-f', '-e', program.player, ...addresses]);
	return [...stdout.matchAll(/^(\w+).*\n(.+):(\d+)/gm)].flatMap(([, name = '', source = '', line]) => {
		const file = program.files.find(each => path.resolve(each) === path.resolve(source));
		return file === undefined ? [] : `${withOriginalNames(name)}() at ${file}:${line}`;
	});
};

/** The one line of a sanitizer's report that says what happened. */
export const sanitizerFinding = (report: string): string | undefined =>
	/runtime error: (.*)/.exec(report)?.[1] ?? /AddressSanitizer: ([\w-]+)/.exec(report)?.[1];
