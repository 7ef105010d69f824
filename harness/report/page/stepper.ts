import type {TraceEvent} from '../../trace/format.js';
import type {Span} from '../../trace/spans.js';
import {createChart} from './chart.js';
import type {LoadedTrace} from './data.js';
import {byId} from './dom.js';
import {explainPick} from './explain-pick.js';
import {queueStateAt} from './queue-state.js';
import {ringOptions} from './ring.js';
import {createStepControls} from './step-controls.js';
import {scrollToCurrentRow, taskRow} from './table.js';

export type Stepper = {
	show: (trace: LoadedTrace, labelOf: (pid: number) => string) => void;
	/** Goes to the pick that began this run's turn. */
	goTo: (span: Span) => void;
};

export const createStepper = (onStep: (time: number) => void): Stepper => {
	const ring = createChart('ring');
	let picks: number[] = [];
	let current: LoadedTrace & {labelOf: (pid: number) => string; nameOf: (pid: number) => string};

	const controls = createStepControls(number => {
		const index = picks[number];
		byId('stepper').hidden = index === undefined;
		if (index === undefined) {
			return;
		}

		const {header, events, labelOf, nameOf} = current;
		const state = queueStateAt(events, index, header.weights);
		const {pick, zero} = state;
		const tasks = state.waiting.map(({pid, weight}) => ({
			...{pid, weight, list: (zero + weight) % header.weights},
			...{label: labelOf(pid), isPicked: pid === pick.pid},
		}));
		byId('explanation').textContent = explainPick(state, nameOf);
		byId('queue').replaceChildren(
			...tasks.map(({pid, weight, list, isPicked}) =>
				taskRow(pid, nameOf(pid), [`${weight}`, `${list}`], isPicked),
			),
		);
		scrollToCurrentRow(byId('queue'));
		ring.draw(palette => ringOptions(palette, {tasks, zero, lists: header.weights}));
		onStep(pick.time);
	});

	return {
		show(trace, labelOf) {
			const names = new Map(
				trace.events.flatMap(event => (event.event === 'join' ? [[event.pid, event.name] as const] : [])),
			);
			current = {...trace, labelOf, nameOf: pid => `${names.get(pid) ?? 'task'} ${labelOf(pid)}`};
			picks = trace.events.flatMap(({event}, index) => (event === 'pick' ? [index] : []));
			controls.reset(picks.length, 0);
		},
		goTo({cpu, pid, start}) {
			const began = (pick?: TraceEvent): boolean => pick?.cpu === cpu && pick.pid === pid && pick.time <= start;
			controls.goTo(picks.findLastIndex(index => began(current.events[index])));
		},
	};
};
