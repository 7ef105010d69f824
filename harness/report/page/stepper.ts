import type {TraceEvent} from '../../trace/format.js';
import type {Span} from '../../trace/spans.js';
import {colourOf, createChart} from './chart.js';
import type {LoadedTrace} from './data.js';
import {byId, count, element} from './dom.js';
import {queueStateAt, type QueueState} from './queue-state.js';
import {ringOptions} from './ring.js';

export type Stepper = {
	show: (trace: LoadedTrace, names: Map<number, string>) => void;
	/** Goes to the pick that began this run's turn. */
	goTo: (span: Span) => void;
};

export const createStepper = (onStep: (time: number) => void): Stepper => {
	const ring = createChart('ring');
	const [slider, field] = [byId<HTMLInputElement>('pick-slider'), byId<HTMLInputElement>('pick-number')];
	let picks: number[] = [];
	let current: {trace: LoadedTrace; names: Map<number, string>} | undefined;

	const step = (wanted: number): void => {
		const number = Math.max(1, Math.min(picks.length, Math.round(wanted) || 1));
		const index = picks[number - 1];
		byId('stepper').hidden = index === undefined;
		if (current === undefined || index === undefined) {
			return;
		}

		const {
			trace: {header, events},
			names,
		} = current;
		const queueState = queueStateAt(events, index, header.weights);
		slider.value = `${number}`;
		field.value = `${number}`;
		byId('explanation').textContent = explain(queueState, pid => `${names.get(pid) ?? 'task'} ${pid}`);
		byId('queue').replaceChildren(...queueRows(queueState, names, header.weights));
		ring.draw(palette => ringOptions(palette, queueState, header.weights));
		onStep(queueState.pick.time);
	};

	slider.addEventListener('input', () => step(slider.valueAsNumber));
	field.addEventListener('change', () => step(field.valueAsNumber));
	byId('previous').addEventListener('click', () => step(slider.valueAsNumber - 1));
	byId('next').addEventListener('click', () => step(slider.valueAsNumber + 1));
	return {
		show(trace, names) {
			current = {trace, names};
			picks = trace.events.flatMap(({event}, index) => (event === 'pick' ? [index] : []));
			slider.max = `${picks.length}`;
			field.max = `${picks.length}`;
			byId('pick-count').textContent = `of ${count(picks.length)}`;
			step(1);
		},
		goTo({cpu, pid, start}) {
			const began = (pick?: TraceEvent): boolean => pick?.cpu === cpu && pick.pid === pid && pick.time <= start;
			step(1 + picks.findLastIndex(index => began(current?.trace.events[index])));
		},
	};
};

const queueRows = ({waiting, pick, zero}: QueueState, names: Map<number, string>, weights: number): HTMLElement[] =>
	waiting.map(({pid, weight}) => {
		const dot = element('i', {style: `background: ${colourOf(pid)}`});
		const cells = [
			element('td', {}, dot, `${names.get(pid) ?? ''} ${pid}`),
			element('td', {}, `${weight}`),
			element('td', {}, `${(zero + weight) % weights}`),
		];
		return element('tr', pid === pick.pid ? {'aria-current': 'true'} : {}, ...cells);
	});

const explain = ({pick, waiting: [due, ...others], last, zero}: QueueState, name: (pid: number) => string): string => {
	const rejoin =
		last === undefined
			? ''
			: ` Then ${name(last)}, whose turn has just ended, draws a new weight and rejoins (D1).`;
	const picks = `CPU ${pick.cpu} picks ${name(pick.pid)}`;
	if (due?.pid !== pick.pid) {
		return `${picks}. That breaks the rules, which pick ${due ? name(due.pid) : 'nobody'}.`;
	}

	if (due.weight === 0) {
		return `${picks}: it reached weight 0 first. No weight changes (R6).${rejoin}`;
	}

	const ageing =
		['but nobody else waits to age', 'so the other task ages by one'][others.length] ??
		`so the ${others.length} other tasks age by one`;
	const why = `no task has weight 0, and its ${due.weight} is the lowest`;
	return `${picks}: ${why}. The zero index moves on from list ${zero}, ${ageing} (R5).${rejoin}`;
};
