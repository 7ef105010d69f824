import type {TraceEvent, TraceHeader} from '../../trace/format.js';
import type {Span} from '../../trace/spans.js';
import type {Results, Verdict} from '../../results/results.js';
import type {Sequence} from '../../results/sequence.js';

/** The data that ../html.ts embeds in the page. */
export type PageData = {
	results: Results | undefined;
	consoleLog: string;
	/**
	 * If the kernel has no AUFAIR tracepoints, these are the runs that `sched_switch` shows. `spans` may hold only the
	 * first of them, and `total` counts them all.
	 */
	switches?: {cpus: number; spans: Span[]; total: number};
	/** Set if the trace comes from the model. `labels` stand in for the pids. */
	demo?: {command: string; labels: Record<number, string>};
	/** Each trace file is gzipped and then encoded in base64. */
	traces: Array<{name: string; packed: string}>;
};

/** The same for the page of `aufair check`. */
export type CheckPageData = {
	status: Verdict['status'];
	total: string;
	about: string;
	/** What the compiler says, or why there is no verdict. */
	messages: string[];
	/** `details` is for a fault that has no sequence. */
	functions: Array<{status: Verdict['status']; text: string; details?: string}>;
	sequences: Sequence[];
};

export type LoadedTrace = {header: TraceHeader; events: TraceEvent[]};

export const unpackTrace = async (packed: string): Promise<LoadedTrace> => {
	const bytes = Uint8Array.from(atob(packed), character => character.codePointAt(0) ?? 0);
	const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
	// A long trace is truncated, possibly in the middle of a line.
	const [header, ...events] = text
		.split('\n')
		.filter(line => line.trimEnd().endsWith('}'))
		.map(line => JSON.parse(line) as unknown);
	return {header: header as TraceHeader, events: events as TraceEvent[]};
};
