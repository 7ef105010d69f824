import {Readable} from 'node:stream';
import {setTimeout as delay} from 'node:timers/promises';
import type {Client} from 'ssh2';
import {GuestDied} from '../../qemu/errors.js';
import type {Machine} from '../../qemu/machine.js';
import {InputError} from '../errors.js';
import {ConnectionLost, execute, quote, type RunOptions, type RunResult} from './execute.js';

/** A command overran its `timeout`. */
export class TimedOut extends Error {
	override name = 'TimedOut';
}

/** dropbear drops the connection on a command longer than this. */
const longestCommand = 9000;

/** A running kernel that takes commands. */
export class Guest {
	readonly #machine: Machine;
	readonly #client: Client;
	#scripts = 0;

	constructor(
		machine: Machine,
		client: Client,
		/** The kernel's release. */ readonly release: string,
	) {
		this.#machine = machine;
		this.#client = client;
	}

	/** QEMU's process id. */
	get pid(): number | undefined {
		return this.#machine.pid;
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

		const variables = Object.entries(options.env ?? {}).map(
			([name, value]) => `export ${quote(`${name}=${value}`)}; `,
		);
		let script = `${variables.join('')}exec ${command.map(word => quote(word)).join(' ')}`;
		if (Buffer.byteLength(script) > longestCommand) {
			const file = `/tmp/.command-${this.#scripts++}`;
			await this.#supervise(`cat > ${file}`, {stdin: Readable.from([script]), timeout: options.timeout});
			script = `. ${file}`;
		}

		return this.#supervise(script, options);
	}

	/** Ends the machine. Rejects if the kernel had crashed or warned. */
	async stop(): Promise<void> {
		this.#client.destroy();
		const failure = await this.#machine.stop();
		if (failure !== undefined) {
			throw new GuestDied(failure);
		}
	}

	async #supervise(script: string, options: RunOptions): Promise<RunResult> {
		const finished = new AbortController();
		const died = async (): Promise<never> => {
			throw new GuestDied(await this.#machine.ended);
		};

		const overrun = async (seconds: number): Promise<never> => {
			await delay(seconds * 1000, undefined, {signal: finished.signal});
			// A guest that is stuck may not act on a kill.
			void this.#machine.stop();
			throw new TimedOut(`The command did not end within ${seconds} s.\n${this.#machine.console.excerpt()}`);
		};

		const lost = async (error: unknown): Promise<never> => {
			if (!(error instanceof ConnectionLost)) {
				throw error;
			}

			// If the machine is dying, its reason comes first and says more.
			await delay(2000, undefined, {signal: finished.signal});
			throw new GuestDied(
				`The connection to the guest was lost (${error.message}).\n${this.#machine.console.excerpt()}`,
			);
		};

		return Promise.race([
			execute(this.#client, script, options).catch(lost),
			died(),
			...(options.timeout === undefined ? [] : [overrun(options.timeout)]),
		]).finally(() => finished.abort());
	}
}
