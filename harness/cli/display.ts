import type {Ora} from 'ora';
import type {Listener, StageEvent} from '../events.js';
import {isInBackground} from './job-control.js';

export type Display = {
	listener: Listener;
	/** Prints a line of the result on standard output. */
	print: (line: string) => void;
	/** Takes the spinner away, before someone else uses the terminal. */
	close: () => void;
};

/** Whether standard error is a terminal on which a spinner may draw. Without a width, ora erases lines without end. */
export const canAnimate = (): boolean =>
	process.stderr.isTTY && process.stderr.columns > 0 && process.env.TERM !== 'dumb' && !isInBackground();

/** Shows stages on standard error while `work` runs: a spinner on a terminal, plain lines elsewhere. */
export const withDisplay = async <T>(work: (display: Display) => Promise<T>): Promise<T> => {
	const display = canAnimate()
		? spinning((await import('ora')).default({discardStdin: false, isEnabled: true}))
		: plain();
	return work(display).finally(display.close);
};

const print = (line: string): void => {
	process.stdout.write(`${line}\n`);
};

const plain = (): Display => {
	let lastLine = 0;
	return {
		print,
		close: () => undefined,
		listener(event) {
			// A long stage still shows that it is alive.
			if (event.type !== 'progress' || Date.now() - lastLine > 30_000) {
				lastLine = Date.now();
				process.stderr.write(`${event.type === 'progress' ? '  ' : ''}${textOf(event)}\n`);
			}
		},
	};
};

const spinning = (spinner: Ora): Display => {
	let title = '';
	const fallback = plain();
	const above = (write: () => void): void => {
		spinner.clear();
		write();
	};

	return {
		print: line => above(() => print(line)),
		close: () => void spinner.stop(),
		listener(event) {
			// The job may have been put in the background since, or the terminal have lost its size.
			if (!canAnimate()) {
				spinner.stop();
				fallback.listener(event);
				return;
			}

			if (event.type === 'note') {
				above(() => process.stderr.write(`${event.text}\n`));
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
