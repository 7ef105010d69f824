import type {CustomSeriesRenderItem} from 'echarts';
import type {Span} from '../../trace/spans.js';
import {colourOf, type Palette} from './chart.js';
import {count} from './dom.js';
import type {Box} from './join-runs.js';

export type Runs = {
	spans: Span[];
	cpus: number;
	unit: 'ms' | 'turns';
	/** The shortest name of a task. */
	labelOf: (pid: number) => string;
};

/** Returns a function that draws a box, given its CPU, start and end as the chart's values. */
export const boxRenderer =
	(palette: Palette, boxes: Box[], {labelOf}: Runs, selected: Span | undefined): CustomSeriesRenderItem =>
	({coordSys, dataIndex}, api) => {
		const {span, runs} = boxes[dataIndex] as Box;
		const [[x = 0, y = 0], [right = 0]] = [
			api.coord([api.value(1), span.cpu]),
			api.coord([api.value(2), span.cpu]),
		];
		const area = coordSys as unknown as {x: number; width: number};
		// Whole pixels leave no seam between boxes that meet.
		const left = Math.floor(Math.max(x, area.x));
		const width = Math.max(1, Math.ceil(Math.min(right, area.x + area.width)) - left);
		const height = span.marked ? 40 : 28;
		const label = runs > 1 ? '' : labelOf(span.pid);
		const outline = span.marked ? {stroke: palette.failed, lineWidth: 4} : {stroke: palette.text, lineWidth: 2};
		const isOutlined = span.marked === true || span === selected;
		return {
			type: 'rect',
			shape: {x: left, y: y - height / 2, width, height},
			style: {fill: runs > 1 ? palette.muted : colourOf(span.pid), ...(isOutlined ? outline : {})},
			z2: Number(isOutlined),
			textConfig: {position: 'inside'},
			textContent: {
				type: 'text',
				style: {text: width > 8 * label.length ? label : '', fill: '#000', fontSize: 11},
			},
		};
	};

export const describeBox = ({span, runs}: Box, all: Runs): string =>
	runs > 1 ? `${count(runs)} short runs` : describeSpan(span, all).join('\n');

export const describeSpan = ({name, pid, start, end, weight, endedBy}: Span, {unit, labelOf}: Runs): string[] => [
	`${name} ${labelOf(pid)}`,
	...(weight === undefined ? [] : [`picked at weight ${weight}`]),
	...(endedBy === 'released' ? ['rescued from the kernel, out of turn (D9)'] : []),
	...(unit === 'ms' ? [`${((end - start) / 1e6).toFixed(3)} ms${endedBy && `, then ${endedBy}`}`] : []),
];
