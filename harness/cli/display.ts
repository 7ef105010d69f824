import type {Listener, StageEvent} from '../events.js';
import {isInBackground} from './job-control.js';
import {StatusLine} from './status-line.js';

export type Display = {
	listener: Listener;
	/** Prints a line of the result on standard output. */
	print: (line: string) => void;
	/** Removes the status line until the next event. Call it before anything else writes to the terminal. */
	close: () => void;
};

/** Whether standard error is a terminal on which a status line may be drawn. */
export const canAnimate = (): boolean =>
	process.stderr.isTTY && process.stderr.columns > 0 && process.env.TERM !== 'dumb' && !isInBackground();

/** Shows stages on standard error while `work` runs: a status line on a terminal, plain lines elsewhere. */
export const withDisplay = async <T>(work: (display: Display) => Promise<T>): Promise<T> => {
	const display = canAnimate() ? terminalDisplay() : plainDisplay();
	process.once('exit', display.close);
	return work(display).finally(() => {
		process.off('exit', display.close);
		display.close();
	});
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

const frameMilliseconds = 80;

const terminalDisplay = (): Display => {
	const line = new StatusLine(process.stderr);
	const fallback = plainDisplay();
	let [title, text] = ['', ''];
	let timer: NodeJS.Timeout | undefined;

	// Since the last frame, the job may have moved to the background, and the shell may have taken the line.
	const draw = (): void => (canAnimate() ? line.draw(text) : line.forget());
	const erase = (): void => (canAnimate() ? line.erase() : line.forget());

	return {
		print(result) {
			erase();
			print(result);
			// In `aufair test | tee log`, the result needs a moment to reach the terminal.
			timer?.refresh();
		},
		close() {
			clearInterval(timer);
			timer = undefined;
			erase();
		},
		listener(event) {
			if (event.type === 'note' || !canAnimate()) {
				erase();
				fallback.listener(event);
				return;
			}

			title = event.type === 'stage' ? event.title : title;
			text = event.type === 'stage' ? title : `${title}: ${event.detail}`;
			timer ??= setInterval(draw, frameMilliseconds).unref();
			// A stage may begin with work that keeps timers from firing.
			if (event.type === 'stage') {
				draw();
			}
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
