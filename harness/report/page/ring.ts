import type {EChartsOption} from 'echarts';
import {colourOf, tooltip, type Palette} from './chart.js';

type Task = {pid: number; label: string; list: number; weight?: number; isPicked: boolean};

/** The tasks of one list are in that list's order. `zero` may have counted beyond the ring. */
export type Ring = {tasks: Task[]; zero: number; lists: number};

/** Up to so many dots are large and bear their labels, if those are short. So many fit side by side around the ring. */
const [maxLabelled, labelledPerCircle] = [12, 22];

/** Charts the ring of lists with a spoke per list and a dot per task. A list's first task is innermost. */
export const ringOptions = (palette: Palette, {tasks, zero, lists}: Ring): EChartsOption => {
	const hasLabels = tasks.length <= maxLabelled && tasks.every(({label}) => label.length <= 2);
	const depths = depthsOf(tasks, lists, hasLabels ? lists / labelledPerCircle : 1);
	const dots = tasks.map(({pid, label, list, weight, isPicked}, index) => ({
		name: `task ${label}${weight === undefined ? '' : `, weight ${weight}`}, in list ${list}`,
		value: [depths[index] ?? 0, list],
		symbolSize: hasLabels ? 20 : 9 + 8 * Number(isPicked),
		itemStyle: {color: colourOf(pid), opacity: 1, borderColor: palette.text, borderWidth: isPicked ? 3 : 0},
		label: {show: hasLabels, formatter: () => label, color: '#000', fontSize: 11},
	}));
	const deepest = Math.max(3, ...depths) + 0.7;
	const zeroList = ((zero % lists) + lists) % lists;
	return {
		polar: {radius: [hasLabels ? '36%' : '45%', '86%']},
		angleAxis: {
			type: 'value',
			min: 0,
			max: lists,
			splitNumber: lists <= 20 ? lists : 10,
			minInterval: 1,
			axisLabel: {color: palette.muted},
			axisLine: {lineStyle: {color: palette.line}},
			splitLine: {lineStyle: {color: palette.line}},
		},
		radiusAxis: {type: 'value', min: 0.3, max: deepest, show: false},
		tooltip: {...tooltip(palette), formatter: '{b}'},
		graphic: [
			{
				type: 'text',
				left: 'center',
				top: 'middle',
				style: {text: `zero = ${zero}`, fill: palette.text, fontSize: 14},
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
					[0.3, zeroList],
					[deepest, zeroList],
				],
			},
			{type: 'scatter', coordinateSystem: 'polar', data: dots, z: 5},
		],
	};
};

/** Puts each dot outside those before it in its list, and clear of any that is less than `reach` lists away. */
const depthsOf = (tasks: Task[], lists: number, reach: number): number[] => {
	const placed: Array<{list: number; depth: number}> = [];
	for (const {list} of tasks) {
		const distanceTo = (other: number): number => Math.min(Math.abs(other - list), lists - Math.abs(other - list));
		const near = placed.filter(dot => distanceTo(dot.list) < reach);
		let depth = 1 + (near.findLast(dot => dot.list === list)?.depth ?? 0);
		while (near.some(dot => dot.depth === depth)) {
			depth++;
		}

		placed.push({list, depth});
	}

	return placed.map(({depth}) => depth);
};
