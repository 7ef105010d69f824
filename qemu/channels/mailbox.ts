/** The host's end of qemu/init/mailbox.c, which says how it works and why. */
import type {GdbStub} from './gdb-stub.js';

/** The bell comes first. */
const doorbellSize = 4096;
const headerSize = 12;
const kinds = {ready: 0, output: 1, errors: 2, alive: 3, ended: 4, run: 5, append: 6, leave: 7} as const;

/** In bytes. */
export const longestScript = 128 * 1024 - 1;

/** Where the guest puts what `send()` sends. */
export const uploadFile = '/run/upload';

/** The guest stands still until the promise resolves. */
export type OnOutput = (stream: 'stdout' | 'stderr', bytes: Buffer) => Promise<void>;

type Job = {script: string; onOutput: OnOutput; end: (status: number) => void; fail: (error: unknown) => void};

/** While it has no job, the machine stands still. Its promises stay open if the machine ends. */
export class Mailbox {
	/** The guest's seconds in which jobs have run without a word, as it reports them every few seconds. */
	quietSeconds = 0;
	readonly #waiting: Job[] = [];
	readonly #running = new Map<number, Job>();
	readonly #doorbell: number;
	readonly #header: number;
	#jobs = 0;
	#isServing = false;

	private constructor(
		private readonly stub: GdbStub,
		private readonly requestWorker: () => void,
	) {
		this.#doorbell = stub.architecture.mailbox;
		this.#header = this.#doorbell + doorbellSize;
	}

	/** For a machine that has yet to start, or that starts from a state that was saved at the mailbox. */
	static async open(stub: GdbStub, requestWorker: () => void, isThere: boolean): Promise<Mailbox> {
		const mailbox = new Mailbox(stub, requestWorker);
		await stub.watch(mailbox.#doorbell, true);
		await (isThere ? stub.chooseCpuWith(mailbox.#header) : stub.resume());
		return mailbox;
	}

	/** Resolves to the script's exit status. To start one while another runs disturbs the guest as ssh does. */
	async run(script: string, onOutput: OnOutput = async () => undefined): Promise<number> {
		return new Promise((end, fail) => {
			this.#waiting.push({script, onOutput, end, fail});
			if (this.#isServing) {
				this.requestWorker();
			} else {
				this.#serve().catch((error: unknown) => this.#failAll(error));
			}
		});
	}

	/** Only while no job runs. */
	async send(bytes: Buffer): Promise<void> {
		for (let start = 0; start < bytes.length; start += longestScript) {
			await this.#answer(kinds.append, 0, bytes.subarray(start, start + longestScript));
			await this.stub.resume();
		}
	}

	/** Lets the guest run on by itself. Only while no job runs. */
	async close(): Promise<void> {
		await this.#answer(kinds.leave);
		await this.stub.watch(this.#doorbell, false);
		void this.stub.resume();
	}

	async #serve(): Promise<void> {
		this.#isServing = true;
		for (;;) {
			await this.#handOut(this.#waiting.shift());
			const {job, status} = await this.#nextIdleWorker();
			this.#isServing = this.#waiting.length + this.#running.size > 0;
			job?.end(status);
			if (!this.#isServing) {
				return;
			}
		}
	}

	async #handOut(job: Job | undefined): Promise<void> {
		if (job === undefined) {
			return this.#answer(kinds.leave);
		}

		this.#running.set(++this.#jobs, job);
		return this.#answer(kinds.run, this.#jobs, Buffer.from(`${job.script}\0`));
	}

	/** Passes output on until a courier asks for work. `job` is the one that it has ended, if any. */
	async #nextIdleWorker(): Promise<{job?: Job; status: number}> {
		for (;;) {
			await this.stub.resume();
			const words = await this.stub.read(this.#header, headerSize);
			const [kind, number, value] = [words.readUInt32LE(0), words.readUInt32LE(4), words.readUInt32LE(8)];
			const job = this.#running.get(number);
			if (kind === kinds.ready || kind === kinds.ended) {
				this.#running.delete(number);
				return {job, status: value};
			}

			if (kind === kinds.alive) {
				this.quietSeconds += value;
			} else {
				const bytes = await this.stub.read(this.#header + headerSize, Math.min(value, longestScript + 1));
				await job?.onOutput(kind === kinds.output ? 'stdout' : 'stderr', bytes);
			}
		}
	}

	async #answer(kind: number, job = 0, data: Buffer = Buffer.alloc(0)): Promise<void> {
		const words = Buffer.from(Uint32Array.of(kind, job, data.length).buffer);
		await this.stub.write(this.#header, Buffer.concat([words, data]));
	}

	#failAll(error: unknown): void {
		for (const job of [...this.#running.values(), ...this.#waiting]) {
			job.fail(error);
		}
	}
}
