import {writeSync} from 'node:fs';
import type {Parameters} from '../../kernel-patch/parameters.js';
import type {Verdict} from '../report/results.js';
import {titleOf, type GuestCase} from '../suite/case.js';
import {selectCases, type Selection} from '../suite/catalogue.js';

/** What `aufair test` tells the suite, through the environment. */
export type Settings = Selection & {
	image: string;
	parameters: Parameters;
	append: string;
	repeat: number;
	/** The stress test's seed, and its length in seconds. */
	seed: number;
	stress: number;
	/** The folder for traces and the console log. */
	results: string;
};

/** What the suite tells `aufair test`, as JSON lines on a descriptor of their own. */
export type SuiteEvent =
	| {type: 'facts'; release: string; tick: number}
	| {type: 'start'; title: string}
	| {type: 'verdict'; verdict: Verdict}
	| {type: 'abort'; message: string; status: number};

export const settingsVariable = 'AUFAIR_SUITE';
export const eventDescriptor = 3;

export const readSettings = (): Settings => JSON.parse(process.env[settingsVariable] ?? '') as Settings;

export const send = (event: SuiteEvent): void => {
	const line = Buffer.from(`${JSON.stringify(event)}\n`);
	for (let sent = 0; sent < line.length;) {
		sent += writeSync(eventDescriptor, line, sent);
	}
};

/** The tests of a run, in order. Both sides work it out, so that a missing result is noticed. */
export const planOf = (settings: Selection & {repeat: number}): Array<{title: string; entry: GuestCase}> =>
	Array.from({length: settings.repeat}, (_, round) => selectCases(settings).map(entry =>
		({entry, title: titleOf(entry) + (settings.repeat > 1 ? ` (round ${round + 1})` : '')}))).flat();
