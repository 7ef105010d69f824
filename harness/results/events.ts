import type {Verdict} from './results.js';

/** How a kernel can end a whole run. A hang counts as a crash. */
export type KernelFault = 'crash' | 'no class';

/** What a run of the suite reports as it goes. */
export type SuiteEvent =
	| {type: 'facts'; release: string; tick: number}
	| {type: 'note'; text: string}
	| {type: 'start'; title: string}
	| {type: 'verdict'; verdict: Verdict}
	| {type: 'abort'; message: string; status: number; fault?: KernelFault};
