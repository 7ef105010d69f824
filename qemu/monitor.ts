import {createInterface} from 'node:readline';
import type {Duplex} from 'node:stream';
import pLimit from 'p-limit';

export type Ports = {
	/** The ssh port on loopback, by network card. */
	ssh: number[];
	gdb: number | undefined;
};

/** Where a CPU is at one moment. */
export type CpuState = {mode: 'idle' | 'user' | 'kernel'; address: bigint; interrupts: boolean};

/** QEMU's monitor, which answers whatever state the guest is in. */
export class Monitor {
	readonly #replies: AsyncIterator<string>;
	readonly #inTurn = pLimit(1);

	constructor(private readonly socket: Duplex) {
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

	async cpus(): Promise<CpuState[]> {
		return parseRegisters(await this.#info('registers -a'));
	}

	async #info(topic: string): Promise<string> {
		return this.#ask('human-monitor-command', {'command-line': `info ${topic}`});
	}

	async #ask(execute: string, parameters: Record<string, string> = {}): Promise<string> {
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

const interruptFlag = 0x200;

export const parseRegisters = (dump: string): CpuState[] =>
	[...dump.matchAll(/[RE]IP=(\w+) [RE]FL=(\w+) .*?CPL=(\d) .*?HLT=(\d)/g)].map(([, address, flags, ring, halted]) => {
		const running = ring === '3' ? 'user' : 'kernel';
		const interrupts = (Number(`0x${flags}`) & interruptFlag) !== 0;
		return {mode: halted === '1' ? 'idle' : running, address: BigInt(`0x${address}`), interrupts};
	});
