import {once} from 'node:events';
import {longestScript, type Mailbox, type OnOutput} from '../../../qemu/channels/mailbox.js';
import {InputError} from '../../errors.js';
import type {SshConnections} from './ssh-connections.js';
import {collectLimit, execute, tooMuchOutput, type RunOptions, type RunResult} from './ssh-exec.js';
import {ping} from './ssh-client.js';

/** The way that commands take into a guest. */
export type Transport = {
	execute: (script: string, options: RunOptions) => Promise<RunResult>;
	/** Resolves when the guest has answered. */
	ping: () => Promise<void>;
	/** How long the guest has said by itself that it lives and waits for a command, in its own time. */
	quietSeconds: () => number;
	close: () => void;
	/** A network can fail while its guest lives, and carries only short commands. */
	isNetwork: boolean;
};

export const sshTransport = (connections: SshConnections): Transport => ({
	execute: async (script, options) => connections.withConnection(async client => execute(client, script, options)),
	ping: async () => ping(connections.first),
	quietSeconds: () => 0,
	close: () => connections.close(),
	isNetwork: true,
});

export const mailboxTransport = (mailbox: Mailbox): Transport => ({
	async execute(script, options) {
		if (options.stdin !== undefined || options.terminal !== undefined) {
			throw new InputError('A guest with a seed takes no input, and has no terminal.');
		}

		if (Buffer.byteLength(script) > longestScript) {
			throw new InputError(`A guest with a seed takes commands of up to ${longestScript} bytes.`);
		}

		const collected = {stdout: new OutputBuffer(), stderr: new OutputBuffer()};
		const onOutput: OnOutput = async (name, bytes) => {
			const stream = options[name];
			if (stream === undefined) {
				collected[name].add(bytes);
			} else if (!stream.write(bytes)) {
				await once(stream, 'drain');
			}
		};

		const status = await mailbox.run(script, onOutput);
		return {status, stdout: collected.stdout.toString(), stderr: collected.stderr.toString()};
	},
	async ping() {
		await mailbox.run('');
	},
	quietSeconds: () => mailbox.quietSeconds,
	close: () => undefined,
	isNetwork: false,
});

class OutputBuffer {
	readonly #chunks: Buffer[] = [];
	#size = 0;

	add(bytes: Buffer): void {
		this.#size += bytes.length;
		if (this.#size > collectLimit) {
			throw tooMuchOutput();
		}

		this.#chunks.push(bytes);
	}

	toString(): string {
		return Buffer.concat(this.#chunks).toString();
	}
}
