import {cpio} from '../../../qemu/initramfs/cpio.js';
import {secretEntries} from '../../../qemu/initramfs/system-files.js';
import {createKeys} from '../../../qemu/initramfs/ssh-keys.js';
import {startMachine} from '../../../qemu/machine/index.js';
import {InputError} from '../../errors.js';
import {cachePath} from '../../host/paths.js';
import type {BootPlan} from './plan.js';
import {symbolizerFor} from '../kernel/symbolizer.js';
import {Guest} from '../commands/guest.js';
import type {BootOptions} from './options.js';
import {startFromSnapshot} from './from-snapshot.js';
import {bootSeeded, saveSeeded} from './seeded.js';
import {withLockdepSpeed} from './lockdep-speed.js';
import {logIn, type StartedMachine} from './steps.js';

/** Boots a kernel in QEMU and logs in. */
export const boot = async (options: BootOptions): Promise<Guest> =>
	withLockdepSpeed(options, async plan => {
		if (options.seed !== undefined) {
			checkSeedable(plan);
			return guestOf(plan, await bootSeeded(plan));
		}

		const plainly = async (): Promise<StartedMachine> => bootPlain(plan);
		return guestOf(plan, await (options.reuse ? startFromSnapshot(plan, plainly) : plainly()));
	});

/**
 * A snapshot of a booted guest with a seed. Its copies execute exactly the same instructions, whether they are restored
 * or have to boot.
 */
export type SeededSnapshot = {copy: () => Promise<Guest>; console: string; drop: () => void};

/** Boots a seeded guest, lets `prepare` run commands in it, and saves it. Only its first CPU may be online by then. */
export const createSeededSnapshot = async (
	options: BootOptions & {seed: number},
	prepare: (guest: Guest) => Promise<void>,
): Promise<SeededSnapshot> =>
	withLockdepSpeed(options, async plan => {
		const {copy, ...rest} = await saveSeeded(plan, async started => prepare(guestOf(plan, started)));
		return {...rest, copy: async () => guestOf(plan, await copy())};
	});

const checkSeedable = ({machine: {cpus, clock, gdb}}: BootPlan): void => {
	if (cpus > 1) {
		throw new InputError(
			"A seed needs one CPU: when QEMU turns from one to the next depends on the host's timing.",
		);
	}

	if (gdb || (clock !== 'counted' && clock !== 'exact')) {
		throw new InputError('A seed needs counted time, and excludes KVM and a debugger.');
	}
};

const bootPlain = async ({machine: machineOptions, standardFiles, extraFiles}: BootPlan): Promise<StartedMachine> => {
	const keys = createKeys();
	const initramfs = cpio({...standardFiles, ...extraFiles, ...secretEntries(keys)});
	const machine = startMachine({...machineOptions, start: {initramfs, scratch: cachePath()}});
	return logIn(machine, keys);
};

const guestOf = ({machine: {kernel, release}}: BootPlan, {machine, transport}: StartedMachine): Guest =>
	new Guest(
		machine,
		transport,
		release,
		symbolizerFor(kernel, async () => kallsymsOf(kernel)),
	);

// A guest that hangs cannot list its symbols. A new one can, and has them at the same addresses.
const kallsymsOf = async (kernel: string): Promise<string> => {
	try {
		const guest = await boot({kernel, clock: 'real'});
		const {stdout} = await guest.run(['cat', '/proc/kallsyms'], {timeout: 60}).finally(async () => guest.stop());
		return stdout;
	} catch {
		return '';
	}
};
