import type {EChartsOption} from 'echarts';
import {quantile} from 'simple-statistics';
import {describeStatistics} from '../../model/fairness-limits.js';
import {simulate} from '../../model/simulate.js';
import {statisticsOf, turnCounts, waitsOf} from '../../model/statistics.js';
import {axis, createChart, tooltip, type Palette} from './chart.js';
import {byId, count, fillSelect} from './dom.js';

export type Turns = {
	label: string;
	/** There is one name for each task, and `order` holds indexes into this list. */
	names: string[];
	order: number[];
	weights: number;
	/** Says which turns these are, if they are not all that the label speaks of. */
	part?: string;
};

/** Returns a function that fills the drop-down list with series of turns, and draws the chosen one. */
export const createFairness = (): ((choices: Turns[]) => void) => {
	const [shares, waits] = [createChart('shares'), createChart('waits')];
	const show = (turns: Turns | undefined): void => {
		byId('fairness').hidden = turns === undefined;
		if (turns !== undefined) {
			const {names, order, weights} = turns;
			const runs = Math.max(3, Math.min(1000, Math.floor(2e7 / (order.length * names.length))));
			const modelled = [...simulate({tasks: names.length, turns: order.length, weights}, runs, 2)];
			byId('fairness-note').textContent = noteOn(turns);
			shares.draw(palette => shareOptions(palette, turns, modelled));
			waits.draw(palette => waitOptions(palette, order, modelled));
		}
	};

	return choices => {
		const labels = choices.map(({label}) => label);
		const chosen = byId<HTMLSelectElement>('fairness-choice').selectedOptions[0]?.textContent ?? '';
		const select = fillSelect('fairness-choice', labels);
		select.selectedIndex = Math.max(0, labels.indexOf(chosen));
		select.onchange = () => show(choices[select.selectedIndex]);
		show(choices[select.selectedIndex]);
	};
};

const noteOn = ({names, order, part}: Turns): string => {
	const figures = describeStatistics(statisticsOf(order, names.length));
	const tasks = `${count(names.length)} task${names.length === 1 ? '' : 's'}`;
	return `${count(order.length)} turns of ${tasks}${part === undefined ? '' : `, ${part}`}: ${figures}.`;
};

const frame = (palette: Palette): object => ({
	grid: {left: 56, right: 16, top: 34, bottom: 46},
	legend: {type: 'scroll', top: 0, textStyle: {color: palette.text}},
	tooltip: {...tooltip(palette), trigger: 'axis', valueFormatter: (value: number) => `${value.toFixed(2)}%`},
});

const shareOptions = (palette: Palette, {names, order}: Turns, modelled: number[][]): EChartsOption => {
	const percent = (run: number[]): number[] => turnCounts(run, names.length).map(turns => (100 * turns) / run.length);
	const [low = 0, high = 0] = quantile(
		modelled.flatMap(run => percent(run)),
		[0.005, 0.995],
	);
	return {
		...frame(palette),
		xAxis: {type: 'category', data: names, ...axis(palette, 'task')},
		yAxis: {type: 'value', ...axis(palette, '% of turns')},
		series: [
			{name: 'seen', type: 'bar', data: percent(order), color: palette.accent, barMaxWidth: 60},
			...[low, high].map(share => ({
				name: 'model, 99% range',
				type: 'line' as const,
				data: names.map(() => share),
				color: palette.model,
				symbol: 'none',
				lineStyle: {type: 'dashed' as const},
			})),
		],
	};
};

const waitOptions = (palette: Palette, order: number[], modelled: number[][]): EChartsOption => {
	const [seen, expected] = [waitsOf(order), modelled.flatMap(run => waitsOf(run))];
	const all = [seen, expected].flat();
	const longest = all.reduce((a, b) => Math.max(a, b), 0);
	// A wait of 0 means two turns in a row. It has a bar to itself, if it occurs.
	const width = Math.max(1, Math.ceil(longest / 50));
	const first = all.includes(0) ? 0 : 1;
	const bars = Array.from({length: Math.ceil(longest / width) + 1}, (_, bar) =>
		bar === 0 || width === 1 ? `${bar}` : `${(bar - 1) * width + 1}–${bar * width}`,
	).slice(first);
	const histogram = (values: number[]): number[] =>
		turnCounts(
			values.map(wait => Math.ceil(wait / width) - first),
			bars.length,
		).map(inBar => (100 * inBar) / Math.max(1, values.length));
	return {
		...frame(palette),
		xAxis: {type: 'category', data: bars, ...axis(palette, 'wait, in turns of other tasks')},
		yAxis: {type: 'value', ...axis(palette, '% of waits')},
		series: [
			{name: 'seen', type: 'bar', data: histogram(seen), color: palette.accent},
			{name: 'model', type: 'line', data: histogram(expected), color: palette.model, symbol: 'none'},
		],
	};
};
