import {cpio} from '../../qemu/cpio.js';
import {SnapshotError} from '../../qemu/errors.js';
import {seedEntries} from '../../qemu/initramfs.js';
import {startMachine, type MachineOptions} from '../../qemu/machine.js';
import {temporaryState, type State} from '../../qemu/state.js';
import {cached} from '../system/paths.js';
import type {Blueprint} from './blueprint.js';
import {byMailbox} from './link.js';
import {describeFallback, saveAndStop, starting, type Started} from './start.js';

/** With `state`, the machine can be saved there. */
export const bootSeeded = async ({machine, standard, own}: Blueprint, state?: State): Promise<Started> => {
	const initramfs = cpio({...standard, ...own, ...seedEntries(machine.seed)});
	return open({...machine, state: state && 'saved', start: {initramfs, state, scratch: cached()}});
};

type Original = {copy: () => Promise<Started>; console: string; drop: () => void};
type Prepare = (started: Started) => Promise<void>;

/** Boots and prepares a guest, and saves it for copying. Where saving or restoring fails, each copy boots instead. */
export const saveSeeded = async (blueprint: Blueprint, prepare: Prepare): Promise<Original> => {
	let hasFailed = false;
	const bootInstead = async (error: unknown): Promise<Started> => {
		if (!(error instanceof SnapshotError)) {
			throw error;
		}

		const started = await bootPrepared(blueprint, prepare);
		if (!hasFailed) {
			hasFailed = true;
			blueprint.note(describeFallback(error));
		}

		return started;
	};

	const boot = async (): Promise<Started> => bootPrepared(blueprint, prepare);
	try {
		const original = await bootAndSave(blueprint, prepare);
		return {...original, copy: async () => (hasFailed ? boot() : original.copy().catch(bootInstead))};
	} catch (error) {
		// This boot shows that the kernel is not to blame.
		const {machine} = await bootInstead(error);
		await machine.stop();
		return {copy: boot, console: machine.console.toString(), drop: () => undefined};
	}
};

const bootAndSave = async (blueprint: Blueprint, prepare: Prepare): Promise<Original> => {
	const state = temporaryState(cached());
	try {
		const {machine} = await bootPrepared(blueprint, prepare, state);
		await saveAndStop(machine);
		return {
			copy: async () => open({...blueprint.machine, state: 'loaded', start: {state, scratch: cached()}}),
			console: machine.console.toString(),
			drop: state.drop,
		};
	} catch (error) {
		state.drop();
		throw error;
	}
};

const bootPrepared = async (blueprint: Blueprint, prepare: Prepare, state?: State): Promise<Started> => {
	const started = await bootSeeded(blueprint, state);
	await starting(started.machine, async () => prepare(started));
	return started;
};

const open = async (options: MachineOptions): Promise<Started> => {
	const machine = startMachine({...options, mailbox: true});
	return {machine, link: byMailbox(await machine.openMailbox())};
};
