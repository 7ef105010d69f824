import {setTimeout as delay} from 'node:timers/promises';
import {BootError} from '../../qemu/errors.js';
import type {Keys} from '../../qemu/keys.js';
import type {Machine} from '../../qemu/machine.js';
import {messageOf} from '../errors.js';
import {Connections} from './connections.js';
import {overSsh, type Link} from './link.js';
import {connect, createClient} from './ssh.js';

/** A machine that takes commands. */
export type Started = {machine: Machine; link: Link};

/** A step of a machine's start. If it fails or the machine ends, this rejects, and no QEMU is left. */
export const starting = async <T>(machine: Machine, step: () => Promise<T>): Promise<T> => {
	const died = async (): Promise<never> => {
		throw new BootError(await machine.ended);
	};

	return Promise.race([step(), died()]).catch(async (error: unknown) => {
		await machine.stop();
		throw error;
	});
};

export const logIn = async (machine: Machine, keys: Keys): Promise<Started> =>
	starting(machine, async () => {
		const [client, port] = await Promise.all([createClient(), machine.sshPort()]);
		await connect(client, port, keys).catch(async (error: unknown) => {
			// If the machine is dying, its reason comes first and says more.
			await delay(1000);
			throw new BootError(`Cannot log in to the guest: ${messageOf(error)}\n${machine.console.excerpt()}`);
		});
		return {machine, link: overSsh(new Connections(client, async other => connect(other, port, keys)))};
	});

/** Saves a machine whose guest waits at its mailbox, and ends it. */
export const saveAndStop = async (machine: Machine): Promise<void> => {
	await starting(machine, machine.save);
	const failure = await machine.stop();
	if (failure !== undefined) {
		throw new BootError(failure);
	}
};
