import type {EChartsOption} from 'echarts';
import {axis, tooltip, type Palette} from './chart.js';

type Frame = {
	length: number;
	unit: string;
	cpus: number;
	/** The visible range, which the mouse wheel and the slider share. */
	zoom: object;
	/** Returns the tooltip of the box with this index. */
	describe: (index: number) => string;
};

/** Returns the timeline's chart options other than its runs: the axes, zooming and the tooltip. */
export const frameOptions = (palette: Palette, {length, unit, cpus, zoom, describe}: Frame): EChartsOption => {
	const timeLabels = {
		color: palette.muted,
		showMinLabel: false,
		showMaxLabel: false,
		hideOverlap: true,
		padding: [0, 8],
	};
	const rows = Array.from({length: cpus}, (_, cpu) => `CPU ${cpu}`);
	const slider = {showDataShadow: false, showDetail: false, height: 18, bottom: 10};
	return {
		color: [palette.text],
		grid: {left: 56, right: 16, top: 8, bottom: 78},
		xAxis: {type: 'value', min: 0, max: length, ...axis(palette, unit), nameGap: 24, axisLabel: timeLabels},
		yAxis: {type: 'category', inverse: true, data: rows, ...axis(palette, '')},
		dataZoom: [
			{type: 'inside', preventDefaultMouseMove: false, ...zoom},
			{type: 'slider', ...slider, ...zoom},
		],
		tooltip: {...tooltip(palette), formatter: item => describe((item as {dataIndex: number}).dataIndex)},
	};
};
