/** How long QEMU may take over a request. It needs milliseconds, whatever its guest does. */
export const maxReplySeconds = 30;

/**
 * Resolves after about `seconds`, or never if `signal` fires first. It counts the seconds one by one, so the time in
 * which this process or its host was suspended counts as a single second.
 */
export const waitSeconds = async (seconds: number, signal: AbortSignal): Promise<void> =>
	new Promise(resolve => {
		let left = seconds;
		const cancel = (): void => clearInterval(timer);
		const timer = setInterval(() => {
			if (--left <= 0) {
				signal.removeEventListener('abort', cancel);
				cancel();
				resolve();
			}
		}, 1000);
		signal.addEventListener('abort', cancel);
		// The awaited process or socket keeps Node.js running. Once that is gone, this timer must not.
		timer.unref();
	});

/** Settles as `work` does, or rejects with `lateError()` if that takes longer than `seconds`. */
export const withDeadline = async <T>(seconds: number, work: Promise<T>, lateError: () => Error): Promise<T> => {
	const settled = new AbortController();
	const late = waitSeconds(seconds, settled.signal).then(async () => Promise.reject(lateError()));
	return Promise.race([work, late]).finally(() => settled.abort());
};
