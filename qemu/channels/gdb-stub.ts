import type {Duplex} from 'node:stream';
import type {Architecture} from '../architectures/architecture.js';
import {answerSeconds, waitSeconds} from '../processes/deadline.js';
import {NoAnswer} from '../errors.js';

/** Half of the stub's packet size, less the command around the bytes. */
const bytesPerPacket = 2000;

/** QEMU's gdb stub. Addresses are those of the process that ran when the machine stopped. */
export class GdbStub {
	readonly #awaited: Array<(reply: string) => void> = [];
	#isAtWatchpoint = false;

	constructor(
		private readonly socket: Duplex,
		readonly architecture: Architecture,
		/** Called when a request stays unanswered. Its promise then stays open, as it does when QEMU ends. */
		private readonly onSilence: (error: NoAnswer) => void,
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

	/** Has the machine stop at each write to a word, or no longer. */
	async watch(address: number, on: boolean): Promise<void> {
		await this.#ask(`${on ? 'Z' : 'z'}2,${address.toString(16)},4`);
	}

	/** Lets the machine run. Resolves when it has stopped again, which takes as long as its guest does. */
	async resume(): Promise<void> {
		await this.#send(await this.#goOn());
		this.#isAtWatchpoint = true;
	}

	/**
	 * QEMU cannot load a state that was saved at a watchpoint, only one that was paused.
	 * It takes these two orders in one go, so no instruction runs between them.
	 */
	async turnStopIntoPause(): Promise<void> {
		await this.#ask(await this.#goOn(), '\u0003');
	}

	/** Takes addresses from now on as a CPU does that has one mapped. The stub counts CPUs from 1. */
	async chooseCpuWith(address: number, cpu = 1): Promise<void> {
		await this.#ask(`Hg${cpu.toString(16)}`);
		await this.read(address, 1).catch(async () => this.chooseCpuWith(address, cpu + 1));
	}

	async read(address: number, size: number): Promise<Buffer> {
		const asked = spans(size).map(async ([start, length]) => this.#ask(`m${place(address + start, length)}`));
		return Buffer.from((await Promise.all(asked)).join(''), 'hex');
	}

	async write(address: number, bytes: Buffer): Promise<void> {
		const asked = spans(bytes.length).map(async ([start, length]) =>
			this.#ask(`M${place(address + start, length)}:${bytes.toString('hex', start, start + length)}`),
		);
		await Promise.all(asked);
	}

	// A CPU that has stopped before the store would only stop there again, so it skips that.
	async #goOn(): Promise<string> {
		const {afterWatchedStore} = this.architecture;
		return this.#isAtWatchpoint && afterWatchedStore
			? `c${afterWatchedStore(Buffer.from(await this.#ask('g'), 'hex')).toString(16)}`
			: 'c';
	}

	async #ask(command: string, after = ''): Promise<string> {
		const answered = new AbortController();
		void waitSeconds(answerSeconds, answered.signal).then(() =>
			this.onSilence(new NoAnswer(`QEMU's gdb stub did not answer within ${answerSeconds} s.`)),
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

const place = (address: number, length: number): string => `${address.toString(16)},${length.toString(16)}`;

const spans = (size: number): Array<[start: number, length: number]> =>
	Array.from({length: Math.ceil(size / bytesPerPacket)}, (_, index) => index * bytesPerPacket).map(start => [
		start,
		Math.min(bytesPerPacket, size - start),
	]);
