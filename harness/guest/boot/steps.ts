import {setTimeout as delay} from 'node:timers/promises';
import {BootError, MachineError} from '../../../qemu/errors.js';
import type {Keys} from '../../../qemu/initramfs/ssh-keys.js';
import type {Machine} from '../../../qemu/machine/index.js';
import {messageOf} from '../../errors.js';
import {SshConnections} from '../commands/ssh-connections.js';
import {sshTransport, type Transport} from '../commands/transport.js';
import {connect, createClient} from '../commands/ssh-client.js';
import {waitGuestSeconds} from '../commands/liveness.js';

/** A machine that is ready to run commands through its transport. */
export type StartedMachine = {machine: Machine; transport: Transport};

/** Runs one step of a machine's startup. If the step fails or the machine ends, this stops QEMU and rejects. */
export const runBootStep = async <T>(machine: Machine, step: () => Promise<T>): Promise<T> => {
	const died = async (): Promise<never> => {
		throw new BootError(await machine.ended);
	};

	return Promise.race([step(), died()]).catch(async (error: unknown) => {
		await machine.stop();
		throw error;
	});
};

/**
 * The time limit of a login, in guest seconds. One takes under a second, or a few with lockdep and the counted clock.
 */
const maxLoginSeconds = 60;

export const logIn = async (machine: Machine, keys: Keys): Promise<StartedMachine> =>
	runBootStep(machine, async () => {
		const [client, port] = await Promise.all([createClient(), machine.sshPort()]);
		const settled = new AbortController();
		const late = async (): Promise<never> => {
			await waitGuestSeconds(machine.samples(settled.signal), machine.debugged ? Infinity : maxLoginSeconds);
			throw new Error(`its ssh server did not answer within ${maxLoginSeconds} s`);
		};

		try {
			await Promise.race([connect(client, port, keys), late()]);
		} catch (error) {
			// If the machine is dying, this delay lets its own, more precise error be reported first.
			await delay(1000);
			const summary = `Cannot log in to the guest: ${messageOf(error)}`;
			throw new BootError({kind: 'other', summary, console: machine.console.excerpt()});
		} finally {
			settled.abort();
		}

		return {
			machine,
			transport: sshTransport(new SshConnections(client, async other => connect(other, port, keys))),
		};
	});

/** Saves a machine whose guest waits at its mailbox, and ends it. */
export const saveAndStop = async (machine: Machine): Promise<void> => {
	await machine.save();
	const failure = await machine.stop();
	if (failure !== undefined) {
		throw new BootError(failure);
	}
};

/** Returns the note that tells the user why a guest booted instead of being restored. */
export const describeFallback = (error: unknown): string => {
	const cause = error instanceof MachineError ? error.diagnosis.summary : messageOf(error);
	return `The guest cannot be saved or restored, so it boots, which takes longer. ${cause}`;
};
