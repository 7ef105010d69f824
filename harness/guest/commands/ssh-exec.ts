import os from 'node:os';
import type {Readable, Writable} from 'node:stream';
import type {Client, ClientChannel, PseudoTtyOptions} from 'ssh2';

export type RunOptions = {
	env?: Record<string, string>;
	/** The time limit in seconds of host time. If the command overruns it, the whole guest is stopped. */
	timeout?: number;
	/** The working folder in the guest. The default is /root. */
	cwd?: string;
	/** Kills the command's process group, and leaves the guest running. */
	signal?: AbortSignal;
	stdin?: Readable;
	/** A stream that takes the output, of any size. By default, the output is collected in the result. */
	stdout?: Writable;
	stderr?: Writable;
	/** Runs the command on a terminal. */
	terminal?: PseudoTtyOptions;
	/** Called with a function that resizes the terminal. */
	onTerminal?: (resize: (rows: number, columns: number) => void) => void;
};

export type RunResult = {
	/** The exit status, or 128 plus the number of the signal that ended the command. */
	status: number;
	stdout: string;
	stderr: string;
};

/** The most output that is collected from one stream of one command. */
export const maxCollectedBytes = 64 * 1024 * 1024;

export const tooMuchOutput = (): RangeError =>
	new RangeError(
		`The command printed more than ${maxCollectedBytes / 2 ** 20} MiB. Pass a stream to take its output.`,
	);

/** The connection ended before the command did. */
export class ConnectionLost extends Error {}

/** Runs a line of shell in the guest, and resolves when all its output has been delivered. */
export const execute = async (client: Client, script: string, options: RunOptions): Promise<RunResult> => {
	const channel = await open(client, script, options);
	options.onTerminal?.((rows, columns) => channel.setWindow(rows, columns, 0, 0));
	if (options.stdin === undefined) {
		channel.end();
	} else {
		options.stdin.pipe(channel);
	}

	try {
		const [status, stdout, stderr] = await Promise.all([
			statusOf(channel),
			drain(channel, options.stdout),
			drain(channel.stderr, options.stderr),
		]);
		return {status, stdout, stderr};
	} finally {
		options.stdin?.unpipe(channel);
	}
};

// The exit status can arrive in the same packet batch as the channel, before a promise could resolve.
const statuses = new WeakMap<ClientChannel, Promise<number>>();
const statusOf = async (channel: ClientChannel): Promise<number> =>
	statuses.get(channel) ?? Promise.reject(new ConnectionLost());

const open = async (client: Client, script: string, {terminal}: RunOptions): Promise<ClientChannel> =>
	new Promise((resolve, reject) => {
		const lost = (error: unknown): void => reject(new ConnectionLost(String(error)));
		try {
			client.exec(script, terminal === undefined ? {} : {pty: terminal}, (error, channel) => {
				if (error) {
					lost(error);
					return;
				}

				statuses.set(
					channel,
					new Promise((resolve, reject) => {
						channel.on('exit', (code: number | null, signal: NodeJS.Signals) =>
							resolve(code ?? 128 + (os.constants.signals[signal] ?? 0)),
						);
						channel.on('close', () => reject(new ConnectionLost('no exit status came')));
					}),
				);
				resolve(channel);
			});
		} catch (error) {
			lost(error);
		}
	});

const drain = async (from: Readable, to: Writable | undefined): Promise<string> =>
	new Promise((resolve, reject) => {
		const chunks: Buffer[] = [];
		let size = 0;
		from.on('end', () => resolve(Buffer.concat(chunks).toString()));
		if (to !== undefined) {
			from.pipe(to, {end: false});
			return;
		}

		from.on('data', (chunk: Buffer) => {
			size += chunk.length;
			if (size > maxCollectedBytes) {
				from.pause();
				reject(tooMuchOutput());
			} else {
				chunks.push(chunk);
			}
		});
	});
