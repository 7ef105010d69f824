import {cpio} from '../../qemu/cpio.js';
import {seedEntries} from '../../qemu/initramfs.js';
import {startMachine, type MachineOptions} from '../../qemu/machine.js';
import {temporaryState, type State} from '../../qemu/state.js';
import {cached} from '../system/paths.js';
import type {Blueprint} from './blueprint.js';
import {byMailbox} from './link.js';
import {saveAndStop, starting, type Started} from './start.js';

/** With `state`, the machine can be saved there. */
export const bootSeeded = async ({machine, standard, own}: Blueprint, state?: State): Promise<Started> => {
	const initramfs = cpio({...standard, ...own, ...seedEntries(machine.seed)});
	return open({...machine, state: state && 'saved', start: {initramfs, state, scratch: cached()}});
};

export const saveSeeded = async (
	blueprint: Blueprint,
	prepare: (started: Started) => Promise<void>,
): Promise<{copy: () => Promise<Started>; console: string; drop: () => void}> => {
	const state = temporaryState(cached());
	try {
		const started = await bootSeeded(blueprint, state);
		await starting(started.machine, async () => prepare(started));
		await saveAndStop(started.machine);
		return {
			copy: async () => open({...blueprint.machine, state: 'loaded', start: {state, scratch: cached()}}),
			console: started.machine.console.toString(),
			drop: state.drop,
		};
	} catch (error) {
		state.drop();
		throw error;
	}
};

const open = async (options: MachineOptions): Promise<Started> => {
	const machine = startMachine({...options, mailbox: true});
	return {machine, link: byMailbox(await starting(machine, machine.openMailbox))};
};
