import type {Verdict} from './results.js';

/** What a run of the suite reports as it goes. */
export type SuiteEvent =
	| {type: 'facts'; release: string; tick: number}
	| {type: 'note'; text: string}
	| {type: 'start'; title: string}
	| {type: 'verdict'; verdict: Verdict}
	| {type: 'abort'; message: string; status: number};
