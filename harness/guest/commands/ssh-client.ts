import {connect as connectSocket} from 'node:net';
import type {Client} from 'ssh2';
import type {Keys} from '../../../qemu/initramfs/ssh-keys.js';

/** Loads the ssh client. That takes a while, so callers start it while the guest boots. */
export const createClient = async (): Promise<Client> => new (await import('ssh2')).default.Client();

/** Logs in on loopback, and accepts only this boot's host key. */
export const connect = async (
	client: Client,
	port: number,
	keys: Pick<Keys, 'hostPublic' | 'clientPrivate'>,
): Promise<void> =>
	new Promise((resolve, reject) => {
		client
			.on('ready', resolve)
			.on('error', reject)
			.connect({
				sock: connectSocket({host: '127.0.0.1', port, noDelay: true}),
				username: 'root',
				privateKey: keys.clientPrivate,
				authHandler: ['publickey'],
				hostVerifier: (key: Buffer) => key.equals(keys.hostPublic),
				// This cipher is the cheapest one for an emulated CPU.
				algorithms: {cipher: ['chacha20-poly1305@openssh.com'], compress: ['none']},
				// A busy or halted guest may be silent for long. The console tells when it is dead.
				readyTimeout: 0,
				keepaliveInterval: 0,
			});
	});

/** Resolves when the server has answered. It sends a request that dropbear refuses without starting a process. */
export const ping = async (client: Client): Promise<void> =>
	new Promise(resolve => {
		client.unforwardIn('127.0.0.1', 1, () => resolve());
	});
