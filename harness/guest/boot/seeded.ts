import {cpio} from '../../../qemu/initramfs/cpio.js';
import {SnapshotError} from '../../../qemu/errors.js';
import {seedEntries} from '../../../qemu/initramfs/system-files.js';
import {startMachine, type MachineOptions} from '../../../qemu/machine/index.js';
import {temporarySnapshot, type Snapshot} from '../../../qemu/machine/snapshot.js';
import {cachePath} from '../../host/paths.js';
import type {BootPlan} from './plan.js';
import {mailboxTransport} from '../commands/transport.js';
import {describeFallback, saveAndStop, runBootStep, type StartedMachine} from './steps.js';

/** Boots a guest that takes its commands through the mailbox. With `snapshot`, it can later be saved to those files. */
export const bootSeeded = async (
	{machine, standardFiles, extraFiles}: BootPlan,
	snapshot?: Snapshot,
): Promise<StartedMachine> => {
	const initramfs = cpio({...standardFiles, ...extraFiles, ...seedEntries(machine.seed)});
	return open({...machine, snapshot: snapshot && 'saved', start: {initramfs, snapshot, scratch: cachePath()}});
};

type SeededSnapshot = {copy: () => Promise<StartedMachine>; console: string; drop: () => void};
type Prepare = (started: StartedMachine) => Promise<void>;

/** Boots and prepares a guest, and saves it for copying. Where saving or restoring fails, each copy boots instead. */
export const saveSeeded = async (plan: BootPlan, prepare: Prepare): Promise<SeededSnapshot> => {
	let hasFailed = false;
	const bootInstead = async (error: unknown): Promise<StartedMachine> => {
		if (!(error instanceof SnapshotError)) {
			throw error;
		}

		const started = await bootPrepared(plan, prepare);
		if (!hasFailed) {
			hasFailed = true;
			plan.note(describeFallback(error));
		}

		return started;
	};

	const boot = async (): Promise<StartedMachine> => bootPrepared(plan, prepare);
	try {
		const snapshot = await bootAndSave(plan, prepare);
		return {...snapshot, copy: async () => (hasFailed ? boot() : snapshot.copy().catch(bootInstead))};
	} catch (error) {
		// If this boot succeeds, the fault was in saving and not in the kernel.
		const {machine} = await bootInstead(error);
		await machine.stop();
		return {copy: boot, console: machine.console.toString(), drop: () => undefined};
	}
};

const bootAndSave = async (plan: BootPlan, prepare: Prepare): Promise<SeededSnapshot> => {
	const snapshot = temporarySnapshot(cachePath());
	try {
		const {machine} = await bootPrepared(plan, prepare, snapshot);
		await saveAndStop(machine);
		return {
			copy: async () => open({...plan.machine, snapshot: 'loaded', start: {snapshot, scratch: cachePath()}}),
			console: machine.console.toString(),
			drop: snapshot.drop,
		};
	} catch (error) {
		snapshot.drop();
		throw error;
	}
};

const bootPrepared = async (plan: BootPlan, prepare: Prepare, snapshot?: Snapshot): Promise<StartedMachine> => {
	const started = await bootSeeded(plan, snapshot);
	await runBootStep(started.machine, async () => prepare(started));
	return started;
};

const open = async (options: MachineOptions): Promise<StartedMachine> => {
	const machine = startMachine({...options, mailbox: true});
	return {machine, transport: mailboxTransport(await machine.openMailbox())};
};
