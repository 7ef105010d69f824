import type * as ECharts from 'echarts';
import {byId} from './dom.js';

declare const echarts: typeof ECharts;

export type Palette = Record<'text' | 'muted' | 'line' | 'accent' | 'model' | 'surface' | 'failed', string>;
export type Chart = {
	instance: ECharts.ECharts;
	/** `options` is called again when the colour scheme changes. */
	draw: (options: (palette: Palette) => ECharts.EChartsOption) => void;
};

export const createChart = (id: string): Chart => {
	const instance = echarts.init(byId(id));
	let redraw = (): void => undefined;
	new ResizeObserver(() => instance.resize()).observe(byId(id));
	matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => redraw());
	return {
		instance,
		draw(options) {
			redraw = () =>
				instance.setOption(
					{animation: false, textStyle: {fontFamily: 'system-ui, sans-serif'}, ...options(palette())},
					{notMerge: true},
				);
			redraw();
		},
	};
};

export const axis = ({muted, line}: Palette, name: string): object => ({
	name,
	nameLocation: 'middle',
	nameGap: 30,
	nameTextStyle: {color: muted},
	axisLabel: {color: muted},
	axisLine: {lineStyle: {color: line}},
	splitLine: {lineStyle: {color: line}},
});

/** Tooltips are drawn on the canvas, so a task's name cannot become markup. */
export const tooltip = ({surface, text, line}: Palette): object => ({
	renderMode: 'richText',
	backgroundColor: surface,
	borderColor: line,
	textStyle: {color: text},
	confine: true,
});

/** Neighbouring pids get hues far apart. */
export const colourOf = (pid: number): string => `hsl(${Math.round(pid * 137.5) % 360}, 62%, 56%)`;

export const palette = (): Palette => {
	const style = getComputedStyle(document.documentElement);
	const names = ['text', 'muted', 'line', 'accent', 'model', 'surface', 'failed'];
	return Object.fromEntries(names.map(name => [name, style.getPropertyValue(`--${name}`)])) as Palette;
};
