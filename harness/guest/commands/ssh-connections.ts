import pLimit from 'p-limit';
import type {Client} from 'ssh2';
import {ConnectionLost} from './ssh-exec.js';
import {createClient} from './ssh-client.js';

/**
 * A guest's ssh connections. Each carries one command at a time: when a command ends, dropbear 2022.83 also closes
 * any channel of that connection whose command has yet to start, and may then abort.
 */
export class SshConnections {
	readonly #all: Client[];
	readonly #free: Client[];
	// dropbear takes only a few logins at once.
	readonly #oneAtATime = pLimit(1);

	constructor(
		readonly first: Client,
		private readonly logIn: (client: Client) => Promise<void>,
	) {
		this.#all = [first];
		this.#free = [first];
	}

	/** Runs `work` on a free connection. If it rejects, its command may still run, so that connection is not reused. */
	async withConnection<T>(work: (client: Client) => Promise<T>): Promise<T> {
		const client = this.#free.pop() ?? (await this.#oneAtATime(async () => this.#free.pop() ?? this.#add()));
		const result = await work(client);
		this.#free.push(client);
		return result;
	}

	close(): void {
		for (const client of this.#all) {
			client.destroy();
		}
	}

	async #add(): Promise<Client> {
		const client = await createClient();
		this.#all.push(client);
		await this.logIn(client).catch((error: unknown) => {
			throw new ConnectionLost(String(error));
		});
		return client;
	}
}
