import {Readable} from 'node:stream';
import {setTimeout as delay} from 'node:timers/promises';
import {z} from 'zod';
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
const longestCommand = 9000;

/** In seconds. Beside a real-time hog, the ssh server gets a twentieth of each. */
const answerTime = 4;

/** A running kernel that takes commands. */
export class Guest {
	readonly #machine: Machine;
	readonly #transport: Transport;
	#commands = 0;

	constructor(
		machine: Machine,
		transport: Transport,
		/** The kernel's release. */ readonly release: string,
		private readonly symbolizer: Symbolizer,
	) {
		this.#machine = machine;
		this.#transport = transport;
	}

	/** QEMU's process id. */
	get pid(): number | undefined {
		return this.#machine.pid;
	}

	/** How many commands it has had, and how many of its seconds it has said that they took. A hang stops both. */
	get progress(): {commands: number; seconds: number} {
		return {commands: this.#commands, seconds: this.#transport.quietSeconds()};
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
		if (this.#transport.isNetwork && Buffer.byteLength(script) > longestCommand) {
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

	/** Whether it answers in the time that a living guest needs, or some `times` that. */
	async answers(times = 1): Promise<boolean> {
		return this.#settlesInTime(this.#transport.ping(), times);
	}

	/** What each CPU does, a few times a second. */
	samples(signal: AbortSignal): AsyncGenerator<Sample> {
		return this.#machine.samples(signal);
	}

	/** For a command that does not end: where each CPU is and, if the kernel still `answers`, what each task does. */
	async diagnose(summary: string, answers?: boolean): Promise<Diagnosis> {
		const cpus = await this.symbolizer.locate(await this.#machine.cpuActivity());
		const lives = answers ?? (await this.answers());
		const listing = lives ? this.#transport.execute(`${programFolder}/task-states`, {}) : undefined;
		// The listing needs a login of its own, which takes longer than an answer.
		if (listing === undefined || !(await this.#settlesInTime(listing, 4))) {
			return {kind: 'hang', summary, cpus, console: this.#machine.console.excerpt()};
		}

		const {states} = parseObservations('task-states', await listing, z.object({states: taskStatesSchema}));
		return {
			kind: 'no-progress',
			summary,
			cpus,
			tasks: {description: describeTaskStates(states), someReady: hasReadyTask(states)},
		};
	}

	/** The same as text. */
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
		const came = event.then(
			() => true,
			() => false,
		);
		const late = waitGuestSeconds(this.#machine.samples(decided.signal), times * answerTime).then(() => false);
		return Promise.race([came, late]).finally(() => decided.abort());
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

			// If the machine is dying, its reason comes first and says more.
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
