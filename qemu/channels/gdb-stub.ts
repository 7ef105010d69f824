import type {Duplex} from 'node:stream';
import type {Architecture} from '../architectures/architecture.js';
import {maxReplySeconds, waitSeconds} from '../processes/deadline.js';
import {NoAnswer} from '../errors.js';

/** Each byte takes two hex digits, so this is half of the stub's packet size, less the command around the data. */
const bytesPerPacket = 2000;

/** A client of QEMU's gdb stub. Addresses are virtual, in the process that ran when the machine stopped. */
export class GdbStub {
	readonly #awaited: Array<(reply: string) => void> = [];
	#isAtWatchpoint = false;

	constructor(
		private readonly socket: Duplex,
		readonly architecture: Architecture,
		/** Called when a request times out. The request's promise then never settles, as when QEMU ends. */
		private readonly onTimeout: (error: NoAnswer) => void,
	) {
		let rest = '';
		socket.setEncoding('latin1').on('data', (text: string) => {
			const packets = (rest + text).split(/#[\da-f]{2}/);
			rest = packets.pop() ?? '';
			for (const packet of packets) {
				this.#awaited.shift()?.(packet.slice(packet.indexOf('$') + 1));
			}
		});
	}

	/** Sets or removes a watchpoint that stops the machine at each write to the 32-bit word at `address`. */
	async watch(address: number, on: boolean): Promise<void> {
		await this.#request(`${on ? 'Z' : 'z'}2,${address.toString(16)},4`);
	}

	/** Lets the machine run, and resolves when it stops again. That depends on the guest, so it has no deadline. */
	async resume(): Promise<void> {
		await this.#send(await this.#continueCommand());
		this.#isAtWatchpoint = true;
	}

	/**
	 * QEMU cannot load a snapshot that was saved at a watchpoint, only one of a paused machine. This sends "continue"
	 * and "interrupt" in one write, so no instruction runs between them.
	 */
	async turnStopIntoPause(): Promise<void> {
		await this.#request(await this.#continueCommand(), '\u0003');
	}

	/** Selects a CPU that has `address` mapped, for later reads and writes. The stub counts CPUs from 1. */
	async chooseCpuWith(address: number, cpu = 1): Promise<void> {
		await this.#request(`Hg${cpu.toString(16)}`);
		await this.read(address, 1).catch(async () => this.chooseCpuWith(address, cpu + 1));
	}

	async read(address: number, size: number): Promise<Buffer> {
		const requests = spans(size).map(async ([start, length]) =>
			this.#request(`m${formatRange(address + start, length)}`),
		);
		return Buffer.from((await Promise.all(requests)).join(''), 'hex');
	}

	async write(address: number, bytes: Buffer): Promise<void> {
		const requests = spans(bytes.length).map(async ([start, length]) =>
			this.#request(`M${formatRange(address + start, length)}:${bytes.toString('hex', start, start + length)}`),
		);
		await Promise.all(requests);
	}

	// A CPU that has stopped before the watched store would only stop there again, so it continues after the store.
	async #continueCommand(): Promise<string> {
		const {afterWatchedStore} = this.architecture;
		return this.#isAtWatchpoint && afterWatchedStore
			? `c${afterWatchedStore(Buffer.from(await this.#request('g'), 'hex')).toString(16)}`
			: 'c';
	}

	async #request(command: string, after = ''): Promise<string> {
		const answered = new AbortController();
		void waitSeconds(maxReplySeconds, answered.signal).then(() =>
			this.onTimeout(new NoAnswer(`QEMU's gdb stub did not answer within ${maxReplySeconds} s.`)),
		);
		return this.#send(command, after).finally(() => answered.abort());
	}

	// Replies are not acknowledged. QEMU does not wait for that, and any byte would stop a running machine.
	async #send(command: string, after = ''): Promise<string> {
		const checksum = Buffer.from(command, 'latin1').reduce((total, byte) => (total + byte) & 0xff, 0);
		this.socket.write(`$${command}#${checksum.toString(16).padStart(2, '0')}${after}`, 'latin1');
		const reply = await new Promise<string>(resolve => this.#awaited.push(resolve));
		if (/^E\d\d$/.test(reply)) {
			throw new Error(`QEMU's gdb stub refused ${command.slice(0, 30)} with ${reply}.`);
		}

		return reply;
	}
}

const formatRange = (address: number, length: number): string => `${address.toString(16)},${length.toString(16)}`;

const spans = (size: number): Array<[start: number, length: number]> =>
	Array.from({length: Math.ceil(size / bytesPerPacket)}, (_, index) => index * bytesPerPacket).map(start => [
		start,
		Math.min(bytesPerPacket, size - start),
	]);
