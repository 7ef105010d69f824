import type {Span} from '../../trace/spans.js';
import {createChart, palette} from './chart.js';
import {byId, count} from './dom.js';
import {joinShortRuns, type Box} from './join-runs.js';
import {boxRenderer, describeBox, describeSpan, type Runs} from './span.js';
import {frameOptions} from './timeline-frame.js';
import {listenToTimeline} from './timeline-input.js';

export type Timeline = {
	show: (runs: Runs) => void;
	/** Puts the cursor at a time, and scrolls there if that time is out of view. */
	mark: (time: number) => void;
};

/** If more runs than this are in view, those that are shorter than one of the view's slots are joined. */
const maxSpans = 3000;
const slots = 600;

export const createTimeline = (onSelect: (span: Span) => void): Timeline => {
	const chart = createChart('timeline');
	let runs: Runs = {spans: [], cpus: 1, unit: 'ms', labelOf: String};
	let boxes: Box[] = [];
	let selected: Span | undefined;
	let [origin, length, cursor] = [0, 1, 0];
	let view = {from: 0, to: 1};
	const ms = (time: number): number => (time - origin) / 1e6;

	const series = (): object[] => {
		const inView = runs.spans.filter(({start, end}) => ms(end) >= view.from && ms(start) <= view.to);
		boxes = joinShortRuns(inView, inView.length > maxSpans ? ((view.to - view.from) * 1e6) / slots : 0);
		const range = `${view.from.toFixed(2)} to ${view.to.toFixed(2)} ${runs.unit} of ${length.toFixed(0)}`;
		const grey = boxes.length < inView.length ? ' Grey stands for several short ones; zoom in to see each.' : '';
		byId('timeline-note').textContent = `${range}: ${count(inView.length)} runs.${grey}`;
		byId('selected-run').textContent = selected
			? `On CPU ${selected.cpu}: ${describeSpan(selected, runs).join(', ')}.`
			: '';
		return [
			{
				id: 'runs',
				type: 'custom',
				renderItem: boxRenderer(palette(), boxes, runs, selected),
				clip: true,
				progressive: 0,
				encode: {x: [1, 2], y: 0},
				data: boxes.map(({span, end}) => [span.cpu, ms(span.start), ms(end)]),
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

	const mark = (time: number, span?: Span): void => {
		[cursor, selected] = [time, span];
		const width = view.to - view.from;
		setView(ms(time) < view.from || ms(time) > view.to ? ms(time) - width / 2 : view.from, width);
	};

	const select = (span: Span | undefined): void => {
		if (span !== undefined) {
			// The pick that began the turn may lie outside the view, which must not follow it there.
			const before = view;
			onSelect(span);
			view = before;
			mark(span.start, span);
		}
	};

	listenToTimeline({
		move(scale, shift) {
			const width = view.to - view.from;
			const anchor = ms(cursor) >= view.from && ms(cursor) <= view.to ? ms(cursor) : view.from + width / 2;
			setView(anchor - (anchor - view.from) * scale + shift * width, width * scale);
		},
		selectNeighbour(direction) {
			const {spans} = runs;
			const lastBeforeCursor = spans.findLastIndex(({start}) => start < cursor);
			select(spans[selected ? spans.indexOf(selected) + direction : lastBeforeCursor + Math.max(0, direction)]);
		},
	});
	chart.instance.on('datazoom', () => {
		const [{start, end}] = chart.instance.getOption().dataZoom as [{start: number; end: number}];
		view = {from: (length * start) / 100, to: (length * end) / 100};
		chart.instance.setOption({series: series()});
	});
	chart.instance.on('click', ({dataIndex}) => select(boxes[dataIndex]?.span));

	return {
		show(all) {
			const spans = all.spans.toSorted((a, b) => a.start - b.start);
			[runs, selected] = [{...all, spans}, undefined];
			origin = spans[0]?.start ?? 0;
			length = spans.reduce((latest, {end}) => Math.max(latest, ms(end)), 1);
			const marked = spans.findIndex(span => span.marked);
			cursor = spans[marked]?.start ?? origin;
			view = {from: 0, to: spans.length > 1000 ? ms(spans[300]?.end ?? 0) : length};
			if (marked !== -1) {
				view = {
					from: ms(spans[marked - 20]?.start ?? origin),
					to: ms(spans[marked + 20]?.end ?? origin) || length,
				};
			}

			const {unit, cpus} = runs;
			byId('timeline').style.height = `${100 + Math.max(cpus, 1.5) * 36}px`;
			chart.instance.resize();
			const describe = (index: number): string => (boxes[index] ? describeBox(boxes[index], runs) : '');
			chart.draw(colours => ({
				...frameOptions(colours, {length, unit, cpus, zoom: zoomOptions(), describe}),
				series: series(),
			}));
		},
		mark,
	};
};
