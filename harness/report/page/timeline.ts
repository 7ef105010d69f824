import type {Span} from '../../trace/spans.js';
import {axis, createChart, tooltip} from './chart.js';
import {byId, count} from './dom.js';
import {describeSpan, renderItem} from './span.js';

export type Timeline = {
	show: (spans: Span[], cpus: number) => void;
	/** Marks a moment, and moves the view there if it is outside. */
	mark: (time: number) => void;
};

/** More than this in view, and each CPU shows one run per slot of time. */
const mostSpans = 3000;

export const createTimeline = (onSelect: (span: Span) => void): Timeline => {
	const chart = createChart('timeline');
	let [spans, drawn]: [Span[], Span[]] = [[], []];
	let [origin, length, cursor] = [0, 1, 0];
	let view = {from: 0, to: 1};
	const ms = (time: number): number => (time - origin) / 1e6;

	const series = (): object[] => {
		const inView = spans.filter(({start, end}) => ms(end) >= view.from && ms(start) <= view.to);
		const slot = ({cpu, end}: Span): string =>
			`${cpu} ${Math.floor((600 * (ms(end) - view.from)) / (view.to - view.from))}`;
		drawn =
			inView.length > mostSpans
				? [
						...new Map(
							inView
								.toSorted((a, b) => a.end - a.start - (b.end - b.start))
								.map(span => [slot(span), span]),
						).values(),
					]
				: inView;
		byId('timeline-note').textContent =
			`${view.from.toFixed(2)} to ${view.to.toFixed(2)} ms of ${length.toFixed(0)}: ${count(inView.length)} runs` +
			`${drawn === inView ? '' : ', thinned; zoom in to see each'}. A gap is idle time, or a higher class.`;
		return [
			{
				id: 'runs',
				type: 'custom',
				renderItem,
				clip: true,
				progressive: 0,
				encode: {x: [1, 2], y: 0},
				data: drawn.map(span => [span.cpu, ms(span.start), ms(span.end), span.pid]),
			},
			{
				id: 'cursor',
				type: 'line',
				data: [],
				markLine: {silent: true, symbol: 'none', label: {show: false}, data: [{xAxis: ms(cursor)}]},
			},
		];
	};

	const zoomOptions = (): object => ({startValue: view.from, endValue: view.to, filterMode: 'none'});
	const setView = (from: number, width: number): void => {
		const fitted = Math.min(length, Math.max(0.01, width));
		const start = Math.max(0, Math.min(from, length - fitted));
		view = {from: start, to: start + fitted};
		chart.instance.setOption({dataZoom: [zoomOptions(), zoomOptions()], series: series()});
	};

	const move = (scale: number, shift: number): void => {
		const width = view.to - view.from;
		const anchor = ms(cursor) >= view.from && ms(cursor) <= view.to ? ms(cursor) : view.from + width / 2;
		setView(anchor - (anchor - view.from) * scale + shift * width, width * scale);
	};

	const moves: Record<string, [number, number]> = {
		'+': [0.5, 0],
		'=': [0.5, 0],
		'-': [2, 0],
		ArrowLeft: [1, -0.25],
		ArrowRight: [1, 0.25],
		0: [1e12, 0],
	};
	byId('timeline').addEventListener('keydown', event => {
		const found = moves[event.key];
		if (found && !event.ctrlKey && !event.metaKey) {
			event.preventDefault();
			move(...found);
		}
	});
	for (const button of document.querySelectorAll<HTMLElement>('[data-move]')) {
		button.addEventListener('click', () => move(...(moves[button.dataset.move ?? ''] ?? [1, 0])));
	}

	chart.instance.on('datazoom', () => {
		const [{start, end}] = chart.instance.getOption().dataZoom as [{start: number; end: number}];
		view = {from: (length * start) / 100, to: (length * end) / 100};
		chart.instance.setOption({series: series()});
	});
	chart.instance.on('click', ({dataIndex}) => drawn[dataIndex] && onSelect(drawn[dataIndex]));

	return {
		show(all, cpus) {
			spans = all;
			origin = spans.reduce((earliest, {start}) => Math.min(earliest, start), spans[0]?.start ?? 0);
			length = Math.max(1, ms(spans.at(-1)?.end ?? 0));
			cursor = origin;
			view = {from: 0, to: spans.length > 1000 ? ms(spans[300]?.end ?? 0) : length};
			byId('timeline').style.height = `${100 + Math.max(cpus, 1.5) * 36}px`;
			chart.instance.resize();
			chart.draw(palette => ({
				color: [palette.text],
				grid: {left: 56, right: 16, top: 8, bottom: 78},
				xAxis: {
					type: 'value',
					min: 0,
					max: length,
					...axis(palette, 'ms'),
					nameGap: 24,
					axisLabel: {color: palette.muted, showMinLabel: false, showMaxLabel: false},
				},
				yAxis: {
					type: 'category',
					inverse: true,
					data: Array.from({length: cpus}, (_, cpu) => `CPU ${cpu}`),
					...axis(palette, ''),
				},
				dataZoom: [
					{type: 'inside', ...zoomOptions()},
					{
						type: 'slider',
						showDataShadow: false,
						showDetail: false,
						height: 18,
						bottom: 10,
						...zoomOptions(),
					},
				],
				tooltip: {
					...tooltip(palette),
					formatter: item => describeSpan(drawn[(item as {dataIndex: number}).dataIndex]),
				},
				series: series(),
			}));
		},
		mark(time) {
			cursor = time;
			const width = view.to - view.from;
			setView(ms(time) < view.from || ms(time) > view.to ? ms(time) - width / 2 : view.from, width);
		},
	};
};
