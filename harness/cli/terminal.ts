import {PassThrough} from 'node:stream';
import type {RunOptions} from '../guest/commands/ssh-exec.js';
import {interrupt} from './interrupt.js';
import {printNotice} from './print-notice.js';

export const keys = {'Ctrl-C': 0x03, 'Ctrl-]': 0x1d} as const;

export type Terminal = {
	term: string;
	/** The one key that is not passed to the guest. It interrupts aufair. */
	escape: keyof typeof keys;
};

/** Connects our standard streams to a command in the guest, through a terminal if one is given and else as pipes. */
export const withStreams = async <T>(
	terminal: Terminal | undefined,
	work: (streams: RunOptions) => Promise<T>,
): Promise<T> => {
	const {stdin, stdout, stderr} = process;
	if (terminal === undefined) {
		return work({stdin, stdout, stderr}).finally(() => stdin.destroy());
	}

	// Keys are read whether or not the guest takes them, so that the escape key always arrives.
	const typed = new PassThrough();
	stdin.setRawMode(true);
	stdin.on('data', (bytes: Buffer) =>
		bytes.includes(keys[terminal.escape]) ? interrupt('SIGINT') : typed.write(bytes),
	);
	try {
		return await work({
			stdin: typed,
			stdout,
			stderr,
			terminal: {term: terminal.term, rows: stdout.rows || 24, cols: stdout.columns || 80},
			onTerminal: resize => stdout.on('resize', () => resize(stdout.rows, stdout.columns)),
		});
	} finally {
		stdin.setRawMode(false);
		stdin.destroy();
	}
};

/** Connects only our output streams. A seeded guest takes no input, and a background job must not read the terminal. */
export const withOutput = async <T>(work: (streams: RunOptions) => Promise<T>): Promise<T> => {
	const {stdin, stdout, stderr} = process;
	if (!stdin.isTTY) {
		stdin.once('data', () => {
			stdin.pause();
			printNotice('With --seed, the program gets no input. Bring a file with --with.');
		});
	}

	return work({stdout, stderr}).finally(() => stdin.destroy());
};
