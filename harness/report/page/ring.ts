import type {EChartsOption} from 'echarts';
import {colourOf, tooltip, type Palette} from './chart.js';
import type {QueueState} from './queue-state.js';

/** Charts the ring of lists with a sector per list and a dot per waiting task. A list's first task is innermost. */
export const ringOptions = (palette: Palette, {waiting, zero, pick}: QueueState, weights: number): EChartsOption => {
	const depths = new Map<number, number>();
	const dots = waiting.map(({pid, weight}) => {
		const list = (zero + weight) % weights;
		depths.set(list, (depths.get(list) ?? 0) + 1);
		const picked = pid === pick.pid;
		return {
			name: `task ${pid}, weight ${weight}, in list ${list}`,
			value: [depths.get(list) ?? 0, list],
			symbolSize: picked ? 17 : 9,
			itemStyle: {color: colourOf(pid), opacity: 1, borderColor: palette.text, borderWidth: picked ? 3 : 0},
		};
	});
	const deepest = Math.max(4, ...depths.values()) + 1;
	return {
		polar: {radius: ['42%', '84%']},
		angleAxis: {
			type: 'value',
			min: 0,
			max: weights,
			splitNumber: Math.min(10, weights),
			minInterval: 1,
			axisLabel: {color: palette.muted},
			axisLine: {lineStyle: {color: palette.line}},
			splitLine: {lineStyle: {color: palette.line}},
		},
		radiusAxis: {type: 'value', min: 0, max: deepest, show: false},
		tooltip: {...tooltip(palette), formatter: '{b}'},
		graphic: [
			{
				type: 'text',
				left: 'center',
				top: 'middle',
				style: {
					text: `zero = ${zero}\n${waiting.length} waiting`,
					align: 'center',
					fill: palette.text,
					fontSize: 14,
					lineHeight: 20,
				},
			},
		],
		series: [
			{
				type: 'line',
				coordinateSystem: 'polar',
				silent: true,
				symbol: 'none',
				color: palette.model,
				lineStyle: {width: 3},
				data: [
					[0, zero],
					[deepest, zero],
				],
			},
			{type: 'scatter', coordinateSystem: 'polar', data: dots, z: 5},
		],
	};
};
