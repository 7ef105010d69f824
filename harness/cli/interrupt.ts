import {constants} from 'node:os';

let onFirstSignal: ((status: number) => void) | undefined;
let caughtAt = -Infinity;

/**
 * Turns signals into `process.exit()`, which runs the handlers that restore the terminal. Child processes need no
 * handler, because their parent-death signal ends them.
 */
export const exitOnSignals = (): void => {
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
		process.on(signal, () => interrupt(signal));
	}

	// A write beyond `ulimit -f` then fails with an error that names the file.
	process.on('SIGXFSZ', () => undefined);
};

export const interrupt = (signal: NodeJS.Signals): void => {
	const status = 128 + constants.signals[signal];
	if (onFirstSignal !== undefined) {
		caughtAt = performance.now();
		onFirstSignal(status);
		onFirstSignal = undefined;
		// npm forwards a Ctrl-C that the terminal has sent to us as well, so a repeat within a second is ignored.
	} else if (performance.now() - caughtAt > 1000) {
		process.exit(status);
	}
};

/**
 * While `work` runs, the first signal only aborts its AbortSignal, whose reason is a message and an exit status. A
 * second signal exits the process.
 */
export const withInterrupt = async <T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> => {
	const controller = new AbortController();
	onFirstSignal = status => controller.abort({message: 'It was interrupted.', status});
	return work(controller.signal).finally(() => {
		onFirstSignal = undefined;
	});
};
