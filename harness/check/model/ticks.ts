import {nameOf, Violation} from '../violation.js';
import {sliceWith, type CpuState} from './state.js';

type Ticks = {cpu: number; count: number; /** Whether a pick follows the last of them. */ rescheduled: boolean};

/** Lets ticks pass on one CPU. A turn must not outlast its slice while another task waits (R7). */
export const passTicks = ({waiting, turn}: CpuState, {cpu, count, rescheduled}: Ticks, length: number): void => {
	for (const slice of [...waiting.map(({carried}) => carried), turn?.isRunning ? undefined : turn?.slice]) {
		if (slice !== undefined) {
			slice.missed += count;
		}
	}

	if (!turn?.isRunning) {
		return;
	}

	const quiet = count - Number(rescheduled);
	const {left} = turn.slice;
	// A task that is alone may get a new slice without a pick, or run on until another task arrives.
	const ifAlone = (ticks: number): number[] => (waiting.length > 0 ? [] : [0, length - ((quiet - ticks) % length)]);
	const rests = left.flatMap(ticks => (quiet === 0 || ticks > quiet ? [ticks - quiet] : ifAlone(ticks)));
	if (rests.length === 0) {
		const due = turn.ran + Math.max(1, ...left);
		const message =
			`${nameOf(turn.task)} still runs after tick ${due} of its turn, although another task waits. ` +
			`Its slice of ${length} ticks is over.`;
		throw new Violation('R7', message, cpu);
	}

	turn.slice = sliceWith(rests.map(ticks => Math.max(0, ticks - Number(rescheduled))));
	turn.ran += count;
};
