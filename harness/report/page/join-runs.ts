import type {Span} from '../../trace/spans.js';

/** A box on the timeline. It shows one run, or reaches from the start of `span` over several short ones. */
export type Box = {span: Span; end: number; runs: number};

/**
 * Joins neighbouring runs of a CPU where they and the gaps between them are all shorter than `grain`. Every run stays
 * covered, so a gap on the screen is a gap in the trace. The runs must be in order of time.
 */
export const joinShortRuns = (spans: Span[], grain: number): Box[] => {
	const isShort = ({start, end, marked}: Span): boolean => !marked && end - start < grain;
	const boxes: Box[] = [];
	const lastOfCpu = new Map<number, Box>();
	for (const span of spans) {
		const last = lastOfCpu.get(span.cpu);
		if (last !== undefined && isShort(last.span) && isShort(span) && span.start - last.end < grain) {
			last.end = span.end;
			last.runs++;
		} else {
			const box = {span, end: span.end, runs: 1};
			boxes.push(box);
			lastOfCpu.set(span.cpu, box);
		}
	}

	return boxes;
};
