import pLimit from 'p-limit';

const shortestPause = 100;

/** Runs a job some time after each request. The pauses grow with the job, so it takes a small share of the time. */
export class Throttle {
	readonly #oneAtATime = pLimit(1);
	#timer: NodeJS.Timeout | undefined;
	#nextStart = 0;

	constructor(private readonly job: () => Promise<void>) {}

	/** A failure is ignored here. If its cause lasts, `flush` throws it. */
	request(): void {
		const delay = Math.max(0, this.#nextStart - performance.now());
		this.#timer ??= setTimeout(() => void this.flush().catch(() => undefined), delay);
	}

	/** Runs the job without a pause, in place of any run that was requested. */
	async flush(): Promise<void> {
		clearTimeout(this.#timer);
		this.#timer = undefined;
		this.#nextStart = performance.now() + shortestPause;
		await this.#oneAtATime(async () => {
			const begun = performance.now();
			await this.job();
			const now = performance.now();
			this.#nextStart = now + Math.max(shortestPause, 10 * (now - begun));
		});
	}
}
