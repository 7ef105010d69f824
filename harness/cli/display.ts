import type {Ora} from 'ora';
import type {Listener, StageEvent} from '../events.js';
import {isInBackground} from './job-control.js';

export type Display = {
	listener: Listener;
	/** Prints a line of the result on standard output. */
	print: (line: string) => void;
	/** Stops the spinner. Call it before anything else writes to the terminal. */
	close: () => void;
};

/** Whether standard error is a terminal on which a spinner may draw. Without a width, ora erases lines without end. */
export const canAnimate = (): boolean =>
	process.stderr.isTTY && process.stderr.columns > 0 && process.env.TERM !== 'dumb' && !isInBackground();

/** Shows stages on standard error while `work` runs: a spinner on a terminal, plain lines elsewhere. */
export const withDisplay = async <T>(work: (display: Display) => Promise<T>): Promise<T> => {
	const display = canAnimate()
		? spinnerDisplay((await import('ora')).default({discardStdin: false, isEnabled: true}))
		: plainDisplay();
	return work(display).finally(display.close);
};

const print = (line: string): void => {
	process.stdout.write(`${line}\n`);
};

const plainDisplay = (): Display => {
	let lastLine = 0;
	return {
		print,
		close: () => undefined,
		listener(event) {
			// Progress is printed at most every 30 s, which is enough to show that a long stage has not hung.
			if (event.type !== 'progress' || Date.now() - lastLine > 30_000) {
				lastLine = Date.now();
				process.stderr.write(`${event.type === 'progress' ? '  ' : ''}${textOf(event)}\n`);
			}
		},
	};
};

const spinnerDisplay = (spinner: Ora): Display => {
	let title = '';
	const fallback = plainDisplay();
	const writeAboveSpinner = (write: () => void): void => {
		spinner.clear();
		write();
	};

	return {
		print: line => writeAboveSpinner(() => print(line)),
		close: () => void spinner.stop(),
		listener(event) {
			// Since the spinner started, the job may have moved to the background, or the terminal may have lost its
			// size.
			if (!canAnimate()) {
				spinner.stop();
				fallback.listener(event);
				return;
			}

			if (event.type === 'note') {
				writeAboveSpinner(() => process.stderr.write(`${event.text}\n`));
				return;
			}

			title = event.type === 'stage' ? event.title : title;
			spinner.text = (event.type === 'stage' ? title : `${title}: ${event.detail}`).slice(
				0,
				Math.max(1, process.stderr.columns - 3),
			);
			spinner.start();
		},
	};
};

const textOf = (event: StageEvent): string => {
	switch (event.type) {
		case 'stage':
			return event.title;
		case 'note':
			return event.text;
		case 'progress':
			return event.detail;
	}
};
