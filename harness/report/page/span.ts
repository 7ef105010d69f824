import type {CustomSeriesRenderItem} from 'echarts';
import type {Span} from '../../trace/spans.js';
import {colourOf} from './chart.js';

/** Draws one run of a task, from its CPU, start, end, pid and whether it is marked. */
export const renderItem: CustomSeriesRenderItem = ({coordSys}, api) => {
	const [cpu = 0, start = 0, end = 0, pid = 0, marked = 0] = [0, 1, 2, 3, 4].map(index => Number(api.value(index)));
	const [[x = 0, y = 0], [right = 0]] = [api.coord([start, cpu]), api.coord([end, cpu])];
	const area = coordSys as unknown as {x: number; width: number};
	const left = Math.max(x, area.x);
	const width = Math.max(1, Math.min(right, area.x + area.width) - left);
	const height = marked ? 40 : 28;
	return {
		type: 'rect',
		shape: {x: left, y: y - height / 2, width, height},
		style: {fill: colourOf(pid), ...(marked ? {stroke: '#e5202e', lineWidth: 4} : {})},
		z2: marked,
		textConfig: {position: 'inside'},
		textContent: {
			type: 'text',
			style: {text: width > 8 * `${pid}`.length ? `${pid}` : '', fill: '#000', fontSize: 11},
		},
	};
};

export const describeSpan = (span: Span | undefined, unit: 'ms' | 'turns'): string => {
	if (span === undefined) {
		return '';
	}

	const {name, pid, start, end, weight, endedBy} = span;
	return [
		`${name} ${pid}`,
		...(weight === undefined ? [] : [`picked at weight ${weight}`]),
		...(endedBy === 'released' ? ['rescued from the kernel, out of turn (D9)'] : []),
		...(unit === 'ms' ? [`${((end - start) / 1e6).toFixed(3)} ms${endedBy && `, then ${endedBy}`}`] : []),
	].join('\n');
};
