import {once} from 'node:events';
import {maxScriptBytes, type Mailbox, type OnOutput} from '../../../qemu/channels/mailbox.js';
import {InputError} from '../../errors.js';
import type {SshConnections} from './ssh-connections.js';
import {maxCollectedBytes, execute, tooMuchOutput, type RunOptions, type RunResult} from './ssh-exec.js';
import {ping} from './ssh-client.js';

/** Carries commands into a guest, over ssh or through the mailbox. */
export type Transport = {
	execute: (script: string, options: RunOptions) => Promise<RunResult>;
	/** Resolves when the guest has answered. */
	ping: () => Promise<void>;
	/** Returns the guest seconds that the mailbox's heartbeats have reported so far. Over ssh it is always 0. */
	heartbeatSeconds: () => number;
	close: () => void;
	/** Whether it uses the network, which can fail while the guest is alive, and carries only short commands. */
	isNetwork: boolean;
};

export const sshTransport = (connections: SshConnections): Transport => ({
	execute: async (script, options) => connections.withConnection(async client => execute(client, script, options)),
	ping: async () => ping(connections.first),
	heartbeatSeconds: () => 0,
	close: () => connections.close(),
	isNetwork: true,
});

export const mailboxTransport = (mailbox: Mailbox): Transport => ({
	async execute(script, options) {
		if (options.stdin !== undefined || options.terminal !== undefined) {
			throw new InputError('A guest with a seed takes no input, and has no terminal.');
		}

		if (Buffer.byteLength(script) > maxScriptBytes) {
			throw new InputError(`A guest with a seed takes commands of up to ${maxScriptBytes} bytes.`);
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
	heartbeatSeconds: () => mailbox.heartbeatSeconds,
	close: () => undefined,
	isNetwork: false,
});

class OutputBuffer {
	readonly #chunks: Buffer[] = [];
	#size = 0;

	add(bytes: Buffer): void {
		this.#size += bytes.length;
		if (this.#size > maxCollectedBytes) {
			throw tooMuchOutput();
		}

		this.#chunks.push(bytes);
	}

	toString(): string {
		return Buffer.concat(this.#chunks).toString();
	}
}
