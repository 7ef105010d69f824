import type {TraceEvent} from '../../trace/format.js';
import {Replay} from '../../trace/replay.js';
import {spanTracker} from '../../trace/spans.js';
import {unpackTrace, type LoadedTrace, type PageData} from './data.js';
import {byId, count, fillSelect} from './dom.js';
import type {Turns} from './fairness.js';
import type {PlainTimeline} from './plain-timelines.js';
import {longestSteadyStretch} from './steady-turns.js';
import {createStepper} from './stepper.js';
import {createTimeline} from './timeline.js';

/** Shows the timeline and the stepper. `onTurns` is called with each CPU's turns whenever a trace is chosen. */
export const showTraces = async (
	plainTimelines: PlainTimeline[],
	traces: PageData['traces'],
	labelOf: (pid: number) => string,
	onTurns: (turns: Turns[]) => void,
): Promise<void> => {
	byId('trace').hidden = false;
	const timeline = createTimeline(span => byId('stepper').hidden || stepper.goTo(span));
	const stepper = createStepper(time => timeline.mark(time));
	const choices = [...plainTimelines, ...traces];
	const select = fillSelect(
		'trace-choice',
		choices.map(({name}) => name),
	);

	const showPlainTimeline = ({spans, cpus, unit, caption, failed}: PlainTimeline): void => {
		byId('stepper').hidden = true;
		showStatus(caption, failed ? 'failed' : 'skipped');
		timeline.show({spans, cpus, unit, labelOf});
		onTurns([]);
	};

	const showTrace = (name: string, trace: LoadedTrace): void => {
		const track = spanTracker();
		const spans = trace.events.flatMap(event => track(event) ?? []);
		const wrong = showReplay(trace);
		const culprit = wrong && spans.find(({cpu, end}) => cpu === wrong.cpu && end > wrong.time);
		const withCulprit = spans.map(span => (span === culprit ? {...span, marked: true} : span));
		timeline.show({spans: withCulprit, cpus: trace.header.cpus, unit: 'ms', labelOf});
		stepper.show(trace, labelOf);
		if (culprit) {
			stepper.goTo(culprit);
		}

		onTurns(turnsOf(name, trace, labelOf));
	};

	const load = async (): Promise<void> => {
		const chosen = choices[select.selectedIndex];
		const trace = chosen && 'packed' in chosen ? await unpackTrace(chosen.packed) : undefined;
		if (chosen === undefined || chosen !== choices[select.selectedIndex]) {
			return;
		}

		if ('spans' in chosen) {
			showPlainTimeline(chosen);
		} else if (trace !== undefined) {
			showTrace(chosen.name, trace);
		}

		byId('trace').dataset.shown = chosen.name;
	};

	select.addEventListener('change', () => void load());
	await load();
};

const showStatus = (text: string, status: string): void => {
	byId('replay').textContent = text;
	byId('replay').className = status;
};

/** Replays the trace and shows the result. Returns the first event that breaks a rule, if any. */
const showReplay = ({header, events}: LoadedTrace): TraceEvent | undefined => {
	const replay = new Replay(header);
	const wrong = events.find(event => !replay.apply(event));
	const {picks, mismatch} = replay.result();
	const cut =
		events.length < header.events
			? ` This page holds the first ${count(events.length)} of ${count(header.events)} events.`
			: '';
	if (mismatch !== undefined) {
		showStatus(mismatch.message + cut, 'failed');
	} else if (picks > 0) {
		showStatus(`All ${count(picks)} picks follow the rules.${cut}`, 'passed');
	} else {
		showStatus('The trace has no pick to check.', 'skipped');
	}

	return header.lost > 0 ? undefined : wrong;
};

/** A stretch with no more turns than tasks is left out, because it need not hold a single wait. */
const turnsOf = (name: string, {header, events}: LoadedTrace, labelOf: (pid: number) => string): Turns[] =>
	Array.from({length: header.cpus}, (_, cpu) => {
		const {pids, order, first} = longestSteadyStretch(events, cpu);
		const picks = events.filter(event => event.event === 'pick' && event.cpu === cpu).length;
		const stretch = `from pick ${count(first + 1)} on, the longest stretch in which no task came or left`;
		const sorted = pids.toSorted((a, b) => a - b);
		return {
			label: `Trace ${name}, CPU ${cpu}`,
			names: sorted.map(pid => labelOf(pid)),
			order: order.map(pid => sorted.indexOf(pid)),
			weights: header.weights,
			part: order.length < picks ? stretch : undefined,
		};
	}).filter(({order, names}) => order.length > names.length);
