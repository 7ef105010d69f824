import {Writable} from 'node:stream';
import {InputError} from '../errors.js';
import {programFolder} from '../guest/files/standard-files.js';
import type {Guest} from '../guest/commands/guest.js';
import {bufferMiB} from './buffer-size.js';

const tracing = '/run/tracing';

/**
 * Starts ftrace in the guest. Each of `events` is a path below `events/`, and names one event or a whole subsystem. The
 * clock `mono` gives times, and `counter` gives an exact order.
 */
export const startTracer = async (guest: Guest, events: string[], clock = 'mono'): Promise<void> => {
	await shell(guest, [
		// All CPUs must use the same clock. Old kernels have only "global" for that.
		`grep -qw ${clock} trace_clock && clock=${clock} || clock=global`,
		'echo $clock > trace_clock',
		// The buffers take at most half of the free memory.
		`free=$(awk '/^MemFree/ {print $2}' /proc/meminfo)`,
		'share=$((free / 2 / $(ls per_cpu | wc -l)))',
		`echo $((share < ${bufferMiB * 1024} ? share : ${bufferMiB * 1024})) > buffer_size_kb`,
		// A replay needs the first events, so a full buffer must drop new ones. Old kernels always overwrite.
		'test ! -e options/overwrite || echo 0 > options/overwrite',
		// Saving task names takes a second probe on sched_switch. To add or remove it, the kernel rewrites a call that
		// other CPUs are executing, and QEMU 7.2 can miss that write. A sole probe's call is rewritten while unused.
		'test ! -e options/record-cmd || echo 0 > options/record-cmd',
		'echo > trace',
		...events.map(name => `echo 1 > events/${name}/enable`),
		'echo 1 > tracing_on',
	]);
};

/** Resolves to each CPU's raw buffer, and to a text with the buffers' statistics and all formats. */
export const stopTracer = async (
	guest: Guest,
	events: string[],
	cpus: number,
): Promise<{text: string; buffers: Buffer[]}> => {
	const text = await shell(guest, [
		'echo 0 > tracing_on',
		...events.map(name => `echo 0 > events/${name}/enable`),
		`cat per_cpu/*/stats events/header_page $(find ${events.map(name => `events/${name}`).join(' ')} -name format)`,
	]);
	const buffers = [];
	for (let cpu = 0; cpu < cpus; cpu++) {
		buffers.push(await readBuffer(guest, cpu));
	}

	return {text, buffers};
};

const shell = async (guest: Guest, steps: string[]): Promise<string> => {
	const script = [`cd ${tracing}`, ...steps].join('\n');
	const {status, stdout, stderr} = await guest.run(['sh', '-ec', script], {timeout: 120});
	if (status !== 0) {
		throw new InputError(`Cannot trace in this guest. It needs tracepoints, and enough --memory.\n${stderr}`);
	}

	return stdout;
};

const readBuffer = async (guest: Guest, cpu: number): Promise<Buffer> => {
	const chunks: Buffer[] = [];
	const stdout = new Writable({
		write(bytes: Buffer, _encoding, done) {
			chunks.push(bytes);
			done();
		},
	});
	const pipe = `${tracing}/per_cpu/cpu${cpu}/trace_pipe_raw`;
	const {status, stderr} = await guest.run([`${programFolder}/read-trace-buffer`, pipe], {stdout, timeout: 300});
	if (status !== 0) {
		throw new Error(`Cannot read the trace of CPU ${cpu}: ${stderr}`);
	}

	return Buffer.concat(chunks);
};
