import {constants} from 'node:os';

let catcher: ((status: number) => void) | undefined;
let caughtAt = -Infinity;

/** Exiting runs the handlers that restore the terminal. The host kernel ends our children. */
export const exitOnSignals = (): void => {
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
		process.on(signal, () => interrupt(signal));
	}
};

export const interrupt = (signal: NodeJS.Signals): void => {
	const status = 128 + constants.signals[signal];
	if (catcher !== undefined) {
		caughtAt = performance.now();
		catcher(status);
		catcher = undefined;
		// npm passes on a Ctrl-C that the terminal has sent to us as well.
	} else if (performance.now() - caughtAt > 1000) {
		process.exit(status);
	}
};

/**
 * While `work` runs, the first signal only aborts it, with a message and the exit status as the reason.
 * A second one exits.
 */
export const withInterrupt = async <T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> => {
	const controller = new AbortController();
	catcher = status => controller.abort({message: 'It was interrupted.', status});
	return work(controller.signal).finally(() => {
		catcher = undefined;
	});
};
