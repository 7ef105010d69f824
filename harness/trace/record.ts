import {Writable} from 'node:stream';
import {InputError} from '../errors.js';
import {programFolder} from '../guest/contents.js';
import type {Guest} from '../guest/guest.js';
import {decodeEvents} from './decode.js';
import {writeTrace} from './file.js';
import {versionFor, type TraceHeader} from './format.js';

const tracing = '/sys/kernel/debug/tracing';

/** Per CPU. An event takes 32 to 44 bytes. */
export const bufferKiB = 16_384;

export type TraceSettings = Pick<TraceHeader, 'weights' | 'slice' | 'tick' | 'cpus'>;

/** Saves the AUFAIR events of what `work` does. No AUFAIR task may be ready when it starts. */
export const recordTrace = async <T>(guest: Guest, settings: TraceSettings, file: string, work: () => Promise<T>): Promise<T> => {
	// The timeline needs one clock for all CPUs. Old kernels have only "global".
	await shell(guest, `grep -qw mono trace_clock && clock=mono || clock=global; echo $clock > trace_clock; echo ${bufferKiB} > buffer_size_kb; echo > trace; echo 1 > events/aufair/enable; echo 1 > tracing_on`);
	const result = await work();

	const text = await shell(guest, 'echo 0 > tracing_on; echo 0 > events/aufair/enable; cat per_cpu/*/stats events/aufair/*/format');
	const buffers = [];
	for (let cpu = 0; cpu < settings.cpus; cpu++) {
		buffers.push(await drain(guest, cpu));
	}

	const total = (pattern: RegExp): number => [...text.matchAll(pattern)].reduce((sum, [, count]) => sum + Number(count), 0);
	const events = decodeEvents(text, buffers);
	const lost = total(/^(?:overrun|commit overrun|dropped events): (\d+)/gm) + Math.max(0, total(/^entries: (\d+)/gm) - events.length);
	const about = {version: versionFor(events), kernel: guest.release, ...settings, events: events.length, lost};
	await writeTrace(file, {format: 'aufair-trace', ...about}, events);
	return result;
};

const shell = async (guest: Guest, script: string): Promise<string> => {
	const {status, stdout, stderr} = await guest.run(['sh', '-ec', `cd ${tracing}; ${script}`], {timeout: 120});
	if (status !== 0) {
		throw new InputError(`Cannot trace in this guest. It needs the AUFAIR tracepoints, and ${bufferKiB / 1024} MiB of memory per CPU.\n${stderr}`);
	}

	return stdout;
};

const drain = async (guest: Guest, cpu: number): Promise<Buffer> => {
	const chunks: Buffer[] = [];
	const stdout = new Writable({
		write(chunk: Buffer, _encoding, done) {
			chunks.push(chunk);
			done();
		},
	});
	const {status, stderr} = await guest.run([`${programFolder}/drain`, `${tracing}/per_cpu/cpu${cpu}/trace_pipe_raw`], {stdout, timeout: 300});
	if (status !== 0) {
		throw new Error(`Cannot read the trace of CPU ${cpu}: ${stderr}`);
	}

	return Buffer.concat(chunks);
};
