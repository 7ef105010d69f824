import {Writable} from 'node:stream';
import {chunk, sum} from 'simple-statistics';
import {InputError} from '../errors.js';
import {programFolder} from '../guest/contents.js';
import type {Guest} from '../guest/guest.js';
import {bufferMiB} from './buffer.js';
import {decodeEvents} from './decode.js';
import type {Trace} from './file.js';
import {versionFor, type TraceHeader} from './format.js';

const tracing = '/sys/kernel/debug/tracing';

export type TraceSettings = Pick<TraceHeader, 'weights' | 'slice' | 'tick' | 'cpus'>;

const batchSize = 5000;

/** Begins to record the AUFAIR events. No AUFAIR task may be ready. */
export const startTrace = async (guest: Guest): Promise<void> => {
	await shell(guest, [
		// The timeline needs one clock for all CPUs. Old kernels have only "global".
		'grep -qw mono trace_clock && clock=mono || clock=global',
		'echo $clock > trace_clock',
		// At most half of the free memory.
		`free=$(awk '/^MemFree/ {print $2}' /proc/meminfo)`,
		'share=$((free / 2 / $(ls per_cpu | wc -l)))',
		`echo $((share < ${bufferMiB * 1024} ? share : ${bufferMiB * 1024})) > buffer_size_kb`,
		// A replay needs the start. Old kernels cannot keep that.
		'test ! -e options/overwrite || echo 0 > options/overwrite',
		'echo > trace',
		'echo 1 > events/aufair/enable',
		'echo 1 > tracing_on',
	]);
};

/** What to do if the buffer was too small. Lost events fail a replay. */
export type IfFull = 'count the lost events' | 'keep the start';

/** Ends the recording, and fetches it. */
export const finishTrace = async (
	guest: Guest,
	settings: TraceSettings,
	ifFull: IfFull = 'count the lost events',
): Promise<Trace & {cut: boolean}> => {
	const text = await shell(guest, [
		'echo 0 > tracing_on',
		'echo 0 > events/aufair/enable',
		'cat per_cpu/*/stats events/aufair/*/format',
	]);
	const buffers = [];
	for (let cpu = 0; cpu < settings.cpus; cpu++) {
		buffers.push(await drain(guest, cpu));
	}

	const {events: all, gapless} = decodeEvents(text, buffers);
	const lost = lostEvents(text, all.length);
	const cut = lost > 0 && ifFull === 'keep the start' && !/^overrun: [1-9]/m.test(text);
	const events = cut ? all.slice(0, gapless) : all;
	const about = {version: versionFor(events), kernel: guest.release, ...settings};
	return {
		header: {format: 'aufair-trace', ...about, events: events.length, lost: cut ? 0 : lost},
		events: chunk(events, batchSize),
		cut,
	};
};

const lostEvents = (statistics: string, decoded: number): number => {
	const total = (pattern: RegExp): number => sum([...statistics.matchAll(pattern)].map(([, count]) => Number(count)));
	const dropped = total(/^(?:overrun|commit overrun|dropped events): (\d+)/gm);
	const unread = total(/^entries: (\d+)/gm) - decoded;
	return dropped + Math.max(0, unread);
};

const shell = async (guest: Guest, steps: string[]): Promise<string> => {
	const script = [`cd ${tracing}`, ...steps].join('\n');
	const {status, stdout, stderr} = await guest.run(['sh', '-ec', script], {timeout: 120});
	if (status !== 0) {
		throw new InputError(`Cannot trace in this guest. It needs tracepoints, and enough --memory.\n${stderr}`);
	}

	return stdout;
};

const drain = async (guest: Guest, cpu: number): Promise<Buffer> => {
	const chunks: Buffer[] = [];
	const stdout = new Writable({
		write(bytes: Buffer, _encoding, done) {
			chunks.push(bytes);
			done();
		},
	});
	const pipe = `${tracing}/per_cpu/cpu${cpu}/trace_pipe_raw`;
	const {status, stderr} = await guest.run([`${programFolder}/drain`, pipe], {stdout, timeout: 300});
	if (status !== 0) {
		throw new Error(`Cannot read the trace of CPU ${cpu}: ${stderr}`);
	}

	return Buffer.concat(chunks);
};
