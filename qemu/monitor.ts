import {createInterface} from 'node:readline';
import type {Duplex} from 'node:stream';

export type Ports = {
	/** The ssh port on loopback, by network card. */
	ssh: number[];
	gdb: number | undefined;
};

/** Asks QEMU's monitor which ports the host gave it. */
export const queryPorts = async (socket: Duplex): Promise<Ports> => {
	const replies = createInterface({input: socket})[Symbol.asyncIterator]();
	const ask = async (execute: string, parameters: Record<string, string> = {}): Promise<string> => {
		socket.write(`${JSON.stringify({execute, arguments: parameters})}\n`);
		for (let reply = await replies.next(); !reply.done; reply = await replies.next()) {
			if (/^\{"(return|error)"/.test(reply.value)) {
				return reply.value;
			}
		}

		throw new Error('QEMU closed its monitor.');
	};

	await ask('qmp_capabilities');
	const forwards = await ask('human-monitor-command', {'command-line': 'info usernet'});
	const ssh: number[] = [];
	for (const [, card, port] of forwards.matchAll(/\(net(\d)\).*?HOST_FORWARD\] +\d+ +127\.0\.0\.1 +(\d+)/g)) {
		ssh[Number(card)] = Number(port);
	}

	const gdb = /tcp:127\.0\.0\.1:(\d+)/.exec(await ask('query-chardev'))?.[1];
	return {ssh, gdb: gdb === undefined ? undefined : Number(gdb)};
};
