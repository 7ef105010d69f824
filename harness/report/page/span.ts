import type {CustomSeriesRenderItem} from 'echarts';
import type {Span} from '../../trace/spans.js';
import {colourOf} from './chart.js';

/** Draws one run of a task, from its CPU, start, end and pid. */
export const renderItem: CustomSeriesRenderItem = ({coordSys}, api) => {
	const [cpu = 0, start = 0, end = 0, pid = 0] = [0, 1, 2, 3].map(index => Number(api.value(index)));
	const [[x = 0, y = 0], [right = 0]] = [api.coord([start, cpu]), api.coord([end, cpu])];
	const area = coordSys as unknown as {x: number; width: number};
	const left = Math.max(x, area.x);
	const width = Math.max(1, Math.min(right, area.x + area.width) - left);
	return {
		type: 'rect',
		shape: {x: left, y: y - 14, width, height: 28},
		style: {fill: colourOf(pid)},
		textConfig: {position: 'inside'},
		textContent: {
			type: 'text',
			style: {text: width > 8 * `${pid}`.length ? `${pid}` : '', fill: '#000', fontSize: 11},
		},
	};
};

export const describeSpan = (span: Span | undefined): string =>
	span === undefined
		? ''
		: `${span.name} ${span.pid}\n${whyItRan(span)}\n` +
			`${((span.end - span.start) / 1e6).toFixed(3)} ms, then ${span.endedBy}`;

const whyItRan = ({weight}: Span): string =>
	weight === undefined ? 'rescued from the kernel, out of turn (D9)' : `picked at weight ${weight}`;
