import {Replay} from '../../trace/replay.js';
import {spanTracker} from '../../trace/spans.js';
import {unpackTrace, type LoadedTrace, type PageData} from './data.js';
import {byId, count, fillSelect} from './dom.js';
import type {Turns} from './fairness.js';
import {createStepper} from './stepper.js';
import {createTimeline} from './timeline.js';

/** The timeline and the stepper. `onTurns` gets the turns of each CPU of the chosen trace. */
export const showTraces = async (traces: PageData['traces'], onTurns: (turns: Turns[]) => void): Promise<void> => {
	byId('trace').hidden = false;
	const timeline = createTimeline(span => stepper.goTo(span));
	const stepper = createStepper(time => timeline.mark(time));
	const select = fillSelect(
		'trace-choice',
		traces.map(({name}) => name),
	);
	const load = async (): Promise<void> => {
		const chosen = traces[select.selectedIndex];
		const trace = chosen && (await unpackTrace(chosen.packed));
		if (chosen === undefined || trace === undefined || chosen !== traces[select.selectedIndex]) {
			return;
		}

		const track = spanTracker();
		const names = new Map(
			trace.events.flatMap(event => (event.event === 'join' ? [[event.pid, event.name] as const] : [])),
		);
		showReplay(trace);
		timeline.show(
			trace.events.flatMap(event => track(event) ?? []),
			trace.header.cpus,
		);
		stepper.show(trace, names);
		onTurns(turnsOf(chosen.name, trace));
		byId('trace').dataset.shown = chosen.name;
	};

	select.addEventListener('change', () => void load());
	await load();
};

const showReplay = ({header, events}: LoadedTrace): void => {
	const replay = new Replay(header);
	events.every(event => replay.apply(event));
	const {picks, mismatch} = replay.result();
	const cut =
		events.length < header.events
			? ` This page holds the first ${count(events.length)} of ${count(header.events)} events.`
			: '';
	const [approval, colour] =
		picks > 0
			? [`All ${count(picks)} picks follow the rules.`, 'passed']
			: ['The trace has no pick to check.', 'skipped'];
	byId('replay').textContent = (mismatch?.message ?? approval) + cut;
	byId('replay').className = mismatch ? 'failed' : colour;
};

const turnsOf = (name: string, {header, events}: LoadedTrace): Turns[] =>
	Array.from({length: header.cpus}, (_, cpu) => {
		const pids = events.filter(event => event.event === 'pick' && event.cpu === cpu).map(({pid}) => pid);
		const tasks = new Map([...new Set(pids)].sort((a, b) => a - b).map((pid, task) => [pid, task]));
		return {
			label: `Trace ${name}, CPU ${cpu}`,
			names: [...tasks.keys()].map(String),
			order: pids.map(pid => tasks.get(pid) ?? 0),
			weights: header.weights,
			alwaysReady: false,
		};
	}).filter(({order}) => order.length > 0);
