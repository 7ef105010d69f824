import type {Span} from '../../trace/spans.js';
import {createChart} from './chart.js';
import {byId, count} from './dom.js';
import {describeSpan, renderItem} from './span.js';
import {frameOptions} from './timeline-frame.js';

type Unit = 'ms' | 'turns';

export type Timeline = {
	show: (spans: Span[], cpus: number, unit: Unit) => void;
	/** Puts the cursor at a time, and scrolls there if that time is out of view. */
	mark: (time: number) => void;
};

/** If more runs than this are in view, the view is divided into time slots, and each CPU shows one run per slot. */
const maxSpans = 3000;
const slots = 600;

export const createTimeline = (onSelect: (span: Span) => void): Timeline => {
	const chart = createChart('timeline');
	let [spans, drawn]: [Span[], Span[]] = [[], []];
	let [origin, length, cursor] = [0, 1, 0];
	let view = {from: 0, to: 1};
	let unit: Unit = 'ms';
	const ms = (time: number): number => (time - origin) / 1e6;

	// Keeps only the longest of the runs that end in the same slot.
	const thinned = (inView: Span[]): Span[] => {
		const slotOf = ({end}: Span): number => Math.floor((slots * (ms(end) - view.from)) / (view.to - view.from));
		const shortestFirst = inView.toSorted((a, b) => a.end - a.start - (b.end - b.start));
		const bySlot = new Map(shortestFirst.map(span => [`${span.cpu} ${slotOf(span)}`, span]));
		return [...bySlot.values()];
	};

	const series = (): object[] => {
		const inView = spans.filter(({start, end}) => ms(end) >= view.from && ms(start) <= view.to);
		drawn = inView.length > maxSpans ? thinned(inView) : inView;
		const range = `${view.from.toFixed(2)} to ${view.to.toFixed(2)} ${unit} of ${length.toFixed(0)}`;
		const runs = `${count(inView.length)} runs${drawn === inView ? '' : ', thinned; zoom in to see each'}`;
		byId('timeline-note').textContent = `${range}: ${runs}. A gap is idle time, or a task that is not shown.`;
		return [
			{
				id: 'runs',
				type: 'custom',
				renderItem,
				clip: true,
				progressive: 0,
				encode: {x: [1, 2], y: 0},
				data: drawn.map(span => [span.cpu, ms(span.start), ms(span.end), span.pid, Number(span.marked ?? 0)]),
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
		show(all, cpus, newUnit) {
			[spans, unit] = [all, newUnit];
			origin = spans.reduce((earliest, {start}) => Math.min(earliest, start), spans[0]?.start ?? 0);
			length = Math.max(1, ms(spans.at(-1)?.end ?? 0));
			const marked = spans.findIndex(span => span.marked);
			cursor = spans[marked]?.start ?? origin;
			view = {from: 0, to: spans.length > 1000 ? ms(spans[300]?.end ?? 0) : length};
			if (marked !== -1) {
				view = {
					from: ms(spans[marked - 20]?.start ?? origin),
					to: ms(spans[marked + 20]?.end ?? origin) || length,
				};
			}

			byId('timeline').style.height = `${100 + Math.max(cpus, 1.5) * 36}px`;
			chart.instance.resize();
			const describe = (index: number): string => describeSpan(drawn[index], unit);
			chart.draw(palette => ({
				...frameOptions(palette, {length, unit, cpus, zoom: zoomOptions(), describe}),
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
