/** Runs one test on one kernel, in a guest of its own. */
import {constants} from 'node:os';
import path from 'node:path';
import {GuestDied} from '../../qemu/errors.js';
import type {Entries} from '../../qemu/initramfs/cpio.js';
import {BuildError} from '../errors.js';
import {createSeededSnapshot, type SeededSnapshot} from '../guest/boot/index.js';
import type {Guest} from '../guest/commands/guest.js';
import type {RunResult} from '../guest/commands/ssh-exec.js';
import {hostEnvironment} from '../transfer/bring-program.js';
import {runner, testsFolder} from './guest-files.js';
import type {Kernel} from './kernels.js';
import {excerptOf, failureLineIn, hasOnlyFigures, plainText} from './output.js';
import type {Test} from './plan.js';

export type Run = {
	/** A test that passes a limit of time, tasks, memory or output is `endless`. */
	status: 'passed' | 'failed' | 'endless';
	/** Why it did not pass, as in "exits with status 1". */
	reason: string;
	output: string;
	hasOnlyFigures: boolean;
	/** Whether FAIL occurs in its output, even where it does not start a line. */
	mentionsFailure: boolean;
	/** The guest seconds for which its CPU was not idle. */
	busySeconds: number;
	/** Whether the class refused a priority other than 0. */
	wasPriorityRefused: boolean;
};

export type RunRequest = {
	test: Test;
	kernel: Kernel;
	maxBusySeconds: number;
	anyPriority: boolean;
	/** Whether the run may end as soon as the test prints a failure. */
	endsEarly?: boolean;
};

/** A guest skips idle time, so this limit costs little. */
const maxSeconds = 1200;

/** The guest watches its limits itself. This one, in host CPU time, is for a test that has kept it from that. */
const maxHostSeconds = 900;

/** Boots the guest that all runs start from. Which kernel it is stays open until a run chooses. */
export const prepareGuest = async (image: string, files: Entries, fast: boolean): Promise<SeededSnapshot> =>
	createSeededSnapshot(
		// Some faults starve the kernel's own threads, which is no reason to end the guest.
		{kernel: image, files, fast, seed: 1, memory: 512, strict: false, append: 'rcupdate.rcu_cpu_stall_suppress=1'},
		async () => undefined,
	);

export const runTest = async (snapshot: SeededSnapshot, request: RunRequest, signal?: AbortSignal): Promise<Run> => {
	signal?.throwIfAborted();
	const guest = await snapshot.copy();
	const ended = new AbortController();
	try {
		await setUp(guest, request);
		const result = await Promise.race([start(guest, request), overrun(guest, ended.signal, signal)]);
		signal?.throwIfAborted();
		return runOf(result);
	} finally {
		ended.abort();
		await guest.stop().catch(() => undefined);
	}
};

const limitsFile = '/run/limits';

const setUp = async (guest: Guest, request: RunRequest): Promise<void> => {
	const {kernel, maxBusySeconds, anyPriority, endsEarly} = request;
	const words = ['for-tests', `seed-${kernel.seed}`, ...(anyPriority ? ['any-priority'] : []), kernel.words];
	const script = [
		`echo ${maxBusySeconds} ${maxSeconds} ${endsEarly ? 1 : 0} > ${limitsFile}`,
		`printf %s ${words.join(',')} > /sys/module/kernel/parameters/student`,
	].join(' && ');
	const {status, stderr} = await guest.run(['sh', '-c', script]);
	if (status !== 0) {
		throw new BuildError(`The guest's kernel cannot be chosen: ${stderr}`);
	}
};

const start = async (guest: Guest, {test}: RunRequest): Promise<RunResult> => {
	const command = [runner, limitsFile, test.command];
	const env = {PATH: hostEnvironment().PATH ?? '', TERM: 'dumb'};
	return guest.run(command, {env, cwd: path.join(testsFolder, test.folder)}).catch((error: unknown) => {
		// A test runs as root, and can shut the guest down. Any other end of QEMU is no evidence about it.
		if (error instanceof GuestDied && error.diagnosis.kind === 'fatal') {
			return {status: 128, stdout: error.message, stderr: ''};
		}

		throw error;
	});
};

const overrun = async (guest: Guest, ended: AbortSignal, signal?: AbortSignal): Promise<RunResult> => {
	let used = 0;
	for await (const {seconds} of guest.samples(ended)) {
		used += seconds;
		if (used > maxHostSeconds || guest.progress.seconds > maxSeconds + 60 || signal?.aborted) {
			return {status: 0, stdout: '', stderr: 'time 0 0 0'};
		}
	}

	// QEMU has ended, and the command says why.
	return new Promise(() => undefined);
};

const excesses: Record<string, string> = {
	time: 'does not end',
	tasks: 'starts over 3,000 tasks',
	memory: 'fills the memory',
	output: 'prints over 2 MiB',
};

const runOf = ({status, stdout, stderr}: RunResult): Run => {
	const [, how = '', code = '', busy = '0', refused] = /^(\w+) (\d+) ([\d.]+) ([01])$/m.exec(stderr) ?? [];
	if (how === '' && status < 128) {
		throw new BuildError(`A test could not be started in the guest: ${stderr}`);
	}

	const text = plainText(stdout);
	const run = {
		output: excerptOf(text),
		hasOnlyFigures: hasOnlyFigures(text),
		mentionsFailure: stdout.includes('FAIL'),
		busySeconds: Number(busy),
		wasPriorityRefused: refused === '1',
	};
	const line = failureLineIn(text);
	if (line !== undefined) {
		return {...run, status: 'failed', reason: `prints "${line.slice(0, 200)}"`};
	}

	if (how in excesses) {
		return {...run, status: 'endless', reason: excesses[how] ?? ''};
	}

	return how === 'exit' && code === '0'
		? {...run, status: 'passed', reason: ''}
		: {...run, status: 'failed', reason: describeEnd(how, Number(code))};
};

const describeEnd = (how: string, code: number): string => {
	if (how === 'signal') {
		const [name] = Object.entries(constants.signals).find(([, number]) => number === code) ?? [`signal ${code}`];
		return `is killed by ${name}`;
	}

	if (how === 'failure') {
		return 'prints a failure';
	}

	return how === 'exit' ? `exits with status ${code}` : 'ends the guest, or all of its processes';
};
