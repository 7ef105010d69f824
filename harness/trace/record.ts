import {chunk, sum} from 'simple-statistics';
import type {Guest} from '../guest/commands/guest.js';
import {decodeEvents} from './decode.js';
import type {Trace} from './file.js';
import {currentVersion, type TraceHeader} from './format.js';
import {startTracer, stopTracer} from './ftrace.js';

export type TraceSettings = Pick<TraceHeader, 'weights' | 'slice' | 'tick' | 'cpus'>;

const batchSize = 5000;

/** Starts recording the AUFAIR events. No AUFAIR task may be ready yet. */
export const startTrace = async (guest: Guest): Promise<void> => startTracer(guest, ['aufair']);

/** What to do if the buffer was too small. Lost events fail a replay. */
export type IfFull = 'count the lost events' | 'keep the start';

/** Stops recording and fetches the trace. `cut` is true if the buffer filled up and only the start was kept. */
export const finishTrace = async (
	guest: Guest,
	settings: TraceSettings,
	ifFull: IfFull = 'count the lost events',
): Promise<Trace & {cut: boolean}> => {
	const {text, buffers} = await stopTracer(guest, ['aufair'], settings.cpus);
	const {events: all, gapless} = decodeEvents(text, buffers);
	const lost = lostEvents(text, all.length);
	const cut = lost > 0 && ifFull === 'keep the start' && !/^overrun: [1-9]/m.test(text);
	const events = cut ? all.slice(0, gapless) : all;
	const about = {version: currentVersion, kernel: guest.release, ...settings} as const;
	return {
		header: {format: 'aufair-trace', ...about, events: events.length, lost: cut ? 0 : lost},
		events: chunk(events, batchSize),
		cut,
	};
};

export const lostEvents = (statistics: string, decoded: number): number => {
	const total = (pattern: RegExp): number => sum([...statistics.matchAll(pattern)].map(([, count]) => Number(count)));
	const dropped = total(/^(?:overrun|commit overrun|dropped events): (\d+)/gm);
	const unread = total(/^entries: (\d+)/gm) - decoded;
	return dropped + Math.max(0, unread);
};
