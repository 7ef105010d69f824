import {createInterface} from 'node:readline';
import type {Duplex} from 'node:stream';
import {setTimeout as delay} from 'node:timers/promises';
import pLimit from 'p-limit';
import type {Architecture, CpuState} from '../architectures/architecture.js';
import {inherited} from '../command-line/qemu-arguments.js';
import {maxReplySeconds, withDeadline} from '../processes/deadline.js';
import {NoAnswer} from '../errors.js';

export type Ports = {
	/** The ssh ports on loopback, indexed by network card. */
	ssh: number[];
	gdb: number | undefined;
};

type Message = {QMP?: {version: {qemu: {major: number; minor: number}}}; return?: unknown; error?: {desc: string}};

/** QEMU has closed its monitor, as it does when it ends. */
export class MonitorClosed extends Error {}

class Refused extends Error {}

/** A client of QEMU's monitor (QMP), which answers whatever state the guest is in. Each request has a deadline. */
export class Monitor {
	readonly #lines: AsyncIterator<string>;
	readonly #oneAtATime = pLimit(1);
	/** QEMU 8.2 added migration to and from a file, and 11.0 removed the older way to read one. */
	#hasFileMigration = false;

	constructor(
		private readonly socket: Duplex,
		private readonly architecture: Architecture,
	) {
		this.#lines = createInterface({input: socket})[Symbol.asyncIterator]();
	}

	/** Does the QMP handshake, which must come first. Resolves to the ports on which QEMU listens. */
	async greet(): Promise<Ports> {
		await this.#request('qmp_capabilities');
		const forwards = await this.#hmp('info usernet');
		const ssh: number[] = [];
		for (const [, card, port] of forwards.matchAll(/\(net(\d)\)[^]*?HOST_FORWARD\] +\d+ +127\.0\.0\.1 +(\d+)/g)) {
			ssh[Number(card)] = Number(port);
		}

		const devices = await this.#request<Array<{label: string; filename: string}>>('query-chardev');
		const gdb = /tcp:127\.0\.0\.1:(\d+)/.exec(devices.find(({label}) => label === 'gdb')?.filename ?? '')?.[1];
		return {ssh, gdb: gdb === undefined ? undefined : Number(gdb)};
	}

	/** Resolves when QEMU has answered. */
	async ping(): Promise<void> {
		await this.#request('query-status');
	}

	/** Writes a paused machine's device state to the file that QEMU inherited. Its memory is in a file already. */
	async save(pid: number | undefined): Promise<void> {
		await this.#migrate('migrate', `exec:cat > /proc/${pid}/fd/${inherited.devices}`);
	}

	async load(): Promise<void> {
		await this.#migrate('migrate-incoming', `fd:${inherited.devices}`);
	}

	async cpus(): Promise<CpuState[]> {
		const wordAt = async (cpu: number, address: bigint): Promise<bigint | undefined> =>
			(await this.read(cpu, address, 1))[0];
		return this.architecture.readCpus(await this.#hmp('info registers -a'), wordAt);
	}

	/** Reads `count` words of virtual memory, as one CPU sees it. */
	async read(cpu: number, address: bigint, count: number): Promise<bigint[]> {
		const size = this.architecture.wordSize === 8 ? 'g' : 'w';
		const dump = await this.#hmp(`x/${count}${size}x 0x${address.toString(16)}`, cpu);
		return [...dump.matchAll(/ (0x[\da-f]{8,16})/g)].map(([, word = '']) => BigInt(word));
	}

	/** Injects a non-maskable interrupt, if the board has one. It reaches a kernel that spins with interrupts off. */
	async interrupt(): Promise<void> {
		await this.#request('inject-nmi').catch((error: unknown) => {
			if (!(error instanceof Refused)) {
				throw error;
			}
		});
	}

	async #migrate(command: string, olderUri: string): Promise<void> {
		await this.#request('migrate-set-capabilities', {capabilities: [{capability: 'x-ignore-shared', state: true}]});
		await this.#request(command, {uri: this.#hasFileMigration ? `file:/dev/fd/${inherited.devices}` : olderUri});
		const late = (): Error => new NoAnswer(`QEMU did not finish ${command} within ${maxReplySeconds} s.`);
		await withDeadline(maxReplySeconds, this.#migrationEnds(command), late);
	}

	async #migrationEnds(command: string): Promise<void> {
		for (;;) {
			const state = await this.#request<{status?: string; 'error-desc'?: string}>('query-migrate');
			if (state.status === 'completed') {
				return;
			}

			if (state.status === 'failed' || state.status === 'cancelled') {
				throw new Refused(`QEMU's ${command} ${state.status}: ${state['error-desc'] ?? 'it gives no reason'}.`);
			}

			await delay(1);
		}
	}

	/** Runs a command of the human monitor (HMP). The answer is text, even for an error. */
	async #hmp(line: string, cpu?: number): Promise<string> {
		return this.#request<string>('human-monitor-command', {'command-line': line, 'cpu-index': cpu});
	}

	async #request<T>(command: string, parameters: Record<string, unknown> = {}): Promise<T> {
		const pending = this.#oneAtATime(async () => {
			this.socket.write(`${JSON.stringify({execute: command, arguments: parameters})}\n`);
			return this.#nextReply();
		});
		const late = (): Error => new NoAnswer(`QEMU's monitor did not answer within ${maxReplySeconds} s.`);
		const reply = await withDeadline(maxReplySeconds, pending, late);
		if (reply.error !== undefined) {
			throw new Refused(`QEMU refused ${command}: ${reply.error.desc}.`);
		}

		return reply.return as T;
	}

	async #nextReply(): Promise<Message> {
		for (;;) {
			const line = await this.#lines.next().catch(() => ({done: true, value: ''}));
			// A kill can cut the last line short.
			if (line.done || !line.value.endsWith('}')) {
				throw new MonitorClosed('QEMU closed its monitor.');
			}

			const message = JSON.parse(line.value as string) as Message;
			if (message.QMP !== undefined) {
				const {major, minor} = message.QMP.version.qemu;
				this.#hasFileMigration = major > 8 || (major === 8 && minor >= 2);
			} else if ('return' in message || 'error' in message) {
				return message;
			}
		}
	}
}
