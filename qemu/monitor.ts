import {createInterface} from 'node:readline';
import type {Duplex} from 'node:stream';
import {setTimeout as delay} from 'node:timers/promises';
import pLimit from 'p-limit';
import type {Architecture, CpuState} from './architectures/architecture.js';

export type Ports = {
	/** The ssh port on loopback, by network card. */
	ssh: number[];
	gdb: number | undefined;
};

/** QEMU's monitor, which answers whatever state the guest is in. */
export class Monitor {
	readonly #replies: AsyncIterator<string>;
	readonly #inTurn = pLimit(1);

	constructor(
		private readonly socket: Duplex,
		private readonly architecture: Architecture,
	) {
		this.#replies = createInterface({input: socket})[Symbol.asyncIterator]();
	}

	/** The first thing to ask: which ports the host gave it. */
	async greet(): Promise<Ports> {
		await this.#ask('qmp_capabilities');
		const forwards = await this.#info('usernet');
		const ssh: number[] = [];
		for (const [, card, port] of forwards.matchAll(/\(net(\d)\).*?HOST_FORWARD\] +\d+ +127\.0\.0\.1 +(\d+)/g)) {
			ssh[Number(card)] = Number(port);
		}

		const gdb = /tcp:127\.0\.0\.1:(\d+)/.exec(await this.#ask('query-chardev'))?.[1];
		return {ssh, gdb: gdb === undefined ? undefined : Number(gdb)};
	}

	/** Writes the state of a paused machine's devices to a file. Its memory is in one already. */
	async save(file: string): Promise<void> {
		await this.#leaveMemoryOut();
		await this.#transferred(await this.#ask('migrate', {uri: `exec:cat > ${file}`}));
	}

	async load(descriptor: number): Promise<void> {
		await this.#leaveMemoryOut();
		await this.#transferred(await this.#ask('migrate-incoming', {uri: `fd:${descriptor}`}));
	}

	async cpus(): Promise<CpuState[]> {
		const wordAt = async (cpu: number, address: bigint): Promise<bigint | undefined> =>
			(await this.read(cpu, address, 1))[0];
		return this.architecture.readCpus(await this.#info('registers -a'), wordAt);
	}

	/** Words of memory, as one CPU sees it. */
	async read(cpu: number, address: bigint, count: number): Promise<bigint[]> {
		const size = this.architecture.wordSize === 8 ? 'g' : 'w';
		const command = {'command-line': `x/${count}${size}x 0x${address.toString(16)}`, 'cpu-index': cpu};
		const dump = await this.#ask('human-monitor-command', command);
		return [...dump.matchAll(/ (0x[\da-f]{8,16})/g)].map(([, word = '']) => BigInt(word));
	}

	/** Where the board has one: a non-maskable interrupt, which reaches a kernel that spins with interrupts off. */
	async interrupt(): Promise<void> {
		await this.#ask('inject-nmi');
	}

	async #leaveMemoryOut(): Promise<void> {
		await this.#ask('migrate-set-capabilities', {capabilities: [{capability: 'x-ignore-shared', state: true}]});
	}

	async #transferred(reply: string): Promise<void> {
		for (let state = reply; !state.includes('"status": "completed"'); state = await this.#ask('query-migrate')) {
			if (/^\{"error"|"status": "failed"/.test(state)) {
				throw new Error(`QEMU cannot save or load the guest's state: ${state}`);
			}

			await delay(1);
		}
	}

	async #info(topic: string): Promise<string> {
		return this.#ask('human-monitor-command', {'command-line': `info ${topic}`});
	}

	async #ask(execute: string, parameters: Record<string, unknown> = {}): Promise<string> {
		return this.#inTurn(async () => {
			this.socket.write(`${JSON.stringify({execute, arguments: parameters})}\n`);
			for (let reply = await this.#replies.next(); !reply.done; reply = await this.#replies.next()) {
				if (/^\{"(return|error)"/.test(reply.value)) {
					return reply.value;
				}
			}

			throw new Error('QEMU closed its monitor.');
		});
	}
}
