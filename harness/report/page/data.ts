import type {TraceEvent, TraceHeader} from '../../trace/format.js';
import type {Span} from '../../trace/spans.js';
import type {Results} from '../../results/results.js';

/** What html.ts puts in the page. */
export type PageData = {
	results: Results | undefined;
	consoleLog: string;
	/** Of a kernel without AUFAIR's tracepoints. `total` is how many runs there were. */
	switches?: {cpus: number; spans: Span[]; total: number};
	/** Trace files, gzipped, in base 64. */
	traces: Array<{name: string; packed: string}>;
};

export type LoadedTrace = {header: TraceHeader; events: TraceEvent[]};

export const unpackTrace = async (packed: string): Promise<LoadedTrace> => {
	const bytes = Uint8Array.from(atob(packed), character => character.codePointAt(0) ?? 0);
	const text = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
	// A long trace is cut, and maybe in mid-line.
	const [header, ...events] = text
		.split('\n')
		.filter(line => line.trimEnd().endsWith('}'))
		.map(line => JSON.parse(line) as unknown);
	return {header: header as TraceHeader, events: events as TraceEvent[]};
};
