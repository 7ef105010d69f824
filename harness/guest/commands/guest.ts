import {Readable} from 'node:stream';
import {setTimeout as delay} from 'node:timers/promises';
import {describeDiagnosis, type Diagnosis} from '../../../qemu/diagnosis.js';
import {GuestDied} from '../../../qemu/errors.js';
import type {Symbolizer, Machine} from '../../../qemu/machine/index.js';
import type {Sample} from '../../../qemu/sampling/cpu-samples.js';
import {InputError} from '../../errors.js';
import {programFolder} from '../files/standard-files.js';
import {ConnectionLost, type RunOptions, type RunResult} from './ssh-exec.js';
import type {Transport} from './transport.js';
import {parseObservations} from './observations.js';
import {killScript, scriptFor} from './shell-script.js';
import {describeTaskStates, hasReadyTask, taskStatesSchema} from './task-states.js';
import {becomesUnreachable, waitGuestSeconds} from './liveness.js';

/** A command overran its `timeout`. */
export class TimedOut extends Error {
	override name = 'TimedOut';
}

/** dropbear drops the connection on a command longer than this. */
const maxCommandBytes = 9000;

/** How many guest seconds an answer may take. Beside a real-time hog, the ssh server gets only 5% of the CPU. */
const maxAnswerSeconds = 4;

/** A running kernel that takes commands. */
export class Guest {
	readonly #machine: Machine;
	readonly #transport: Transport;
	#commands = 0;

	constructor(
		machine: Machine,
		transport: Transport,
		/** The kernel's release, as `uname -r` prints it. */
		readonly release: string,
		private readonly symbolizer: Symbolizer,
	) {
		this.#machine = machine;
		this.#transport = transport;
	}

	/** QEMU's process id. */
	get pid(): number | undefined {
		return this.#machine.pid;
	}

	/**
	 * The number of commands started so far, and the guest seconds that the mailbox's heartbeats have reported while
	 * they ran. Neither grows in a guest that hangs.
	 */
	get progress(): {commands: number; seconds: number} {
		return {commands: this.#commands, seconds: this.#transport.heartbeatSeconds()};
	}

	/** What the kernel has printed. */
	get console(): string {
		return this.#machine.console.toString();
	}

	/** Runs a program, whose arguments arrive as given. Rejects only if the guest dies or the time runs out. */
	async run(command: string[], options: RunOptions = {}): Promise<RunResult> {
		if (command.length === 0) {
			throw new InputError('There is no command to run.');
		}

		const name = `/run/command-${this.#commands++}`;
		let script = scriptFor(command, options, `${name}.pid`);
		if (this.#transport.isNetwork && Buffer.byteLength(script) > maxCommandBytes) {
			await this.#supervise(`cat > ${name}`, {stdin: Readable.from([script]), timeout: options.timeout});
			script = `. ${name}`;
		}

		const kill = (): void => {
			void this.#transport.execute(killScript(`${name}.pid`), {}).catch(() => undefined);
		};

		options.signal?.throwIfAborted();
		options.signal?.addEventListener('abort', kill);
		return this.#supervise(script, options).finally(() => options.signal?.removeEventListener('abort', kill));
	}

	/** Pings the guest, and tells whether it answers within the usual time limit multiplied by `times`. */
	async answers(times = 1): Promise<boolean> {
		return this.#settlesInTime(this.#transport.ping(), times);
	}

	/** Samples the state of each CPU a few times a second, until `signal` fires. */
	samples(signal: AbortSignal): AsyncGenerator<Sample> {
		return this.#machine.samples(signal);
	}

	/**
	 * Diagnoses a command that does not end: where each CPU is and, if the guest still answers, what each task does. A
	 * caller that has just pinged the guest passes the result as `answers`.
	 */
	async diagnose(summary: string, answers?: boolean): Promise<Diagnosis> {
		const cpus = await this.symbolizer.locate(await this.#machine.cpuActivity());
		const isAlive = answers ?? (await this.answers());
		const listing = isAlive ? this.#transport.execute(`${programFolder}/task-states`, {}) : undefined;
		// The listing needs a login of its own, which takes longer than an answer.
		if (listing === undefined || !(await this.#settlesInTime(listing, 4))) {
			return {kind: 'hang', summary, cpus, console: this.#machine.console.excerpt()};
		}

		const states = parseObservations('task-states', await listing, taskStatesSchema);
		return {
			kind: 'no-progress',
			summary,
			cpus,
			tasks: {description: describeTaskStates(states), someReady: hasReadyTask(states)},
		};
	}

	/** Returns the result of `diagnose()` as text. */
	async describeState(answers?: boolean): Promise<string> {
		return describeDiagnosis(await this.diagnose('', answers));
	}

	/** Ends the machine. Rejects if the kernel had crashed or warned. */
	async stop(): Promise<void> {
		this.#transport.close();
		const failure = await this.#machine.stop();
		if (failure !== undefined) {
			throw new GuestDied(failure);
		}
	}

	async #settlesInTime(event: Promise<unknown>, times = 1): Promise<boolean> {
		const decided = new AbortController();
		const settled = event.then(
			() => true,
			() => false,
		);
		const late = waitGuestSeconds(this.#machine.samples(decided.signal), times * maxAnswerSeconds).then(
			() => false,
		);
		return Promise.race([settled, late]).finally(() => decided.abort());
	}

	async #supervise(script: string, options: RunOptions): Promise<RunResult> {
		const finished = new AbortController();
		const died = async (): Promise<never> => {
			throw new GuestDied(await this.#machine.ended);
		};

		const overrun = async (seconds: number): Promise<never> => {
			await delay(seconds * 1000, undefined, {signal: finished.signal});
			const state = await this.describeState().catch(() => this.#machine.console.excerpt());
			// A guest that is stuck may not act on a kill.
			void this.#machine.stop();
			throw new TimedOut(`The command did not end within ${seconds} s.\n${state}`);
		};

		const silent = async (): Promise<never> => {
			const samples = this.#machine.samples(finished.signal);
			const isWatched = this.#transport.isNetwork && !this.#machine.debugged;
			if (!isWatched || !(await becomesUnreachable(samples, this.#transport.ping))) {
				return died();
			}

			void this.#machine.stop();
			const summary =
				'The guest is idle, and does not answer: its network, its ssh server or its kernel has stopped.';
			throw new GuestDied({kind: 'hang', summary, console: this.#machine.console.excerpt()});
		};

		const lost = async (error: unknown): Promise<never> => {
			if (!(error instanceof ConnectionLost)) {
				throw error;
			}

			// If the machine is dying, this delay lets its own, more precise error be reported first.
			await delay(2000, undefined, {signal: finished.signal});
			const summary = `The connection to the guest was lost (${error.message}).`;
			throw new GuestDied({kind: 'other', summary, console: this.#machine.console.excerpt()});
		};

		return Promise.race([
			this.#transport.execute(script, options).catch(lost),
			died(),
			silent(),
			...(options.timeout === undefined ? [] : [overrun(options.timeout)]),
		]).finally(() => finished.abort());
	}
}
