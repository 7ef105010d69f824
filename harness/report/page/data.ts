import type {TraceEvent, TraceHeader} from '../../trace/format.js';
import type {Span} from '../../trace/spans.js';
import type {Results} from '../../results/results.js';

/** The data that ../html.ts embeds in the page. */
export type PageData = {
	results: Results | undefined;
	consoleLog: string;
	/**
	 * If the kernel has no AUFAIR tracepoints, these are the runs that `sched_switch` shows. `spans` may hold only the
	 * first of them, and `total` counts them all.
	 */
	switches?: {cpus: number; spans: Span[]; total: number};
	/** Each trace file is gzipped and then encoded in base64. */
	traces: Array<{name: string; packed: string}>;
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
