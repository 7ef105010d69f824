/** The host's end of qemu/init/mailbox.c, which says how it works and why. */
import type {GdbStub} from './gdb-stub.js';

/** The mailbox starts with the doorbell, a page on which the host has a watchpoint. The header and the data follow. */
const doorbellSize = 4096;
const headerSize = 12;
const kinds = {ready: 0, output: 1, errors: 2, alive: 3, ended: 4, run: 5, append: 6, leave: 7} as const;

/** The size of the mailbox's data area, less the NUL that ends a script. */
export const maxScriptBytes = 128 * 1024 - 1;

/** Where the guest puts what `send()` sends. */
export const uploadFile = '/run/upload';

/** The guest stays paused until the promise resolves. */
export type OnOutput = (stream: 'stdout' | 'stderr', bytes: Buffer) => Promise<void>;

type Job = {script: string; onOutput: OnOutput; end: (status: number) => void; fail: (error: unknown) => void};

/** Runs scripts in a guest, which is paused while there is no job. If the machine ends, the promises never settle. */
export class Mailbox {
	/** The sum of the guest's heartbeats: the guest seconds in which jobs have run without output. */
	heartbeatSeconds = 0;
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

	/**
	 * Opens the mailbox of a machine that has yet to start, or that was restored from a snapshot taken at the mailbox.
	 */
	static async open(stub: GdbStub, requestWorker: () => void, isRestored: boolean): Promise<Mailbox> {
		const mailbox = new Mailbox(stub, requestWorker);
		await stub.watch(mailbox.#doorbell, true);
		await (isRestored ? stub.chooseCpuWith(mailbox.#header) : stub.resume());
		return mailbox;
	}

	/** Resolves to the script's exit status. Starting one while another runs lets the host's timing in, as ssh does. */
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

	/** Appends bytes to `uploadFile` in the guest. Call it only while no job runs. */
	async send(bytes: Buffer): Promise<void> {
		for (let start = 0; start < bytes.length; start += maxScriptBytes) {
			await this.#answer(kinds.append, 0, bytes.subarray(start, start + maxScriptBytes));
			await this.stub.resume();
		}
	}

	/** Lets the guest run on without the mailbox. Call it only while no job runs. */
	async close(): Promise<void> {
		await this.#answer(kinds.leave);
		await this.stub.watch(this.#doorbell, false);
		void this.stub.resume();
	}

	async #serve(): Promise<void> {
		this.#isServing = true;
		for (;;) {
			await this.#dispatch(this.#waiting.shift());
			const {job, status} = await this.#nextIdleWorker();
			this.#isServing = this.#waiting.length + this.#running.size > 0;
			job?.end(status);
			if (!this.#isServing) {
				return;
			}
		}
	}

	async #dispatch(job: Job | undefined): Promise<void> {
		if (job === undefined) {
			return this.#answer(kinds.leave);
		}

		this.#running.set(++this.#jobs, job);
		return this.#answer(kinds.run, this.#jobs, Buffer.from(`${job.script}\0`));
	}

	/** Passes output on until a worker asks for a job. `job` is the one that this worker has just finished, if any. */
	async #nextIdleWorker(): Promise<{job?: Job; status: number}> {
		for (;;) {
			await this.stub.resume();
			const header = await this.stub.read(this.#header, headerSize);
			const [kind, number, value] = [header.readUInt32LE(0), header.readUInt32LE(4), header.readUInt32LE(8)];
			const job = this.#running.get(number);
			if (kind === kinds.ready || kind === kinds.ended) {
				this.#running.delete(number);
				return {job, status: value};
			}

			if (kind === kinds.alive) {
				this.heartbeatSeconds += value;
			} else {
				const bytes = await this.stub.read(this.#header + headerSize, Math.min(value, maxScriptBytes + 1));
				await job?.onOutput(kind === kinds.output ? 'stdout' : 'stderr', bytes);
			}
		}
	}

	async #answer(kind: number, job = 0, data: Buffer = Buffer.alloc(0)): Promise<void> {
		const header = Buffer.from(Uint32Array.of(kind, job, data.length).buffer);
		await this.stub.write(this.#header, Buffer.concat([header, data]));
	}

	#failAll(error: unknown): void {
		for (const job of [...this.#running.values(), ...this.#waiting]) {
			job.fail(error);
		}
	}
}
