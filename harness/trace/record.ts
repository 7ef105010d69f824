import {Writable} from 'node:stream';
import {chunk, sum} from 'simple-statistics';
import {InputError} from '../errors.js';
import {programFolder} from '../guest/contents.js';
import type {Guest} from '../guest/guest.js';
import {decodeEvents} from './decode.js';
import type {Trace} from './file.js';
import {versionFor, type TraceHeader} from './format.js';

const tracing = '/sys/kernel/debug/tracing';

/** Per CPU. An event takes 32 to 44 bytes. */
export const bufferKiB = 16_384;

export type TraceSettings = Pick<TraceHeader, 'weights' | 'slice' | 'tick' | 'cpus'>;

const batchSize = 5000;

/** Begins to record the AUFAIR events. No AUFAIR task may be ready. */
export const startTrace = async (guest: Guest): Promise<void> => {
	await shell(guest, [
		// The timeline needs one clock for all CPUs. Old kernels have only "global".
		'grep -qw mono trace_clock && clock=mono || clock=global',
		'echo $clock > trace_clock',
		`echo ${bufferKiB} > buffer_size_kb`,
		'echo > trace',
		'echo 1 > events/aufair/enable',
		'echo 1 > tracing_on',
	]);
};

/** Ends the recording, and fetches it. */
export const finishTrace = async (guest: Guest, settings: TraceSettings): Promise<Trace> => {
	const text = await shell(guest, [
		'echo 0 > tracing_on',
		'echo 0 > events/aufair/enable',
		'cat per_cpu/*/stats events/aufair/*/format',
	]);
	const buffers = [];
	for (let cpu = 0; cpu < settings.cpus; cpu++) {
		buffers.push(await drain(guest, cpu));
	}

	const events = decodeEvents(text, buffers);
	const about = {version: versionFor(events), kernel: guest.release, ...settings};
	return {
		header: {format: 'aufair-trace', ...about, events: events.length, lost: lostEvents(text, events.length)},
		events: chunk(events, batchSize),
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
		const needs = `the AUFAIR tracepoints, and ${bufferKiB / 1024} MiB of memory per CPU`;
		throw new InputError(`Cannot trace in this guest. It needs ${needs}.\n${stderr}`);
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
