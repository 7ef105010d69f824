import {cpio} from '../../qemu/cpio.js';
import {secretEntries} from '../../qemu/initramfs.js';
import {createKeys} from '../../qemu/keys.js';
import {startMachine} from '../../qemu/machine.js';
import {InputError} from '../errors.js';
import {cached} from '../system/paths.js';
import type {Blueprint} from './blueprint.js';
import {explainerFor} from './explainer.js';
import {Guest} from './guest.js';
import type {BootOptions} from './options.js';
import {startReusing} from './reuse.js';
import {bootSeeded, saveSeeded} from './seeded.js';
import {atFittingSpeed} from './speed.js';
import {logIn, type Started} from './start.js';

/** Boots a kernel in QEMU and logs in. */
export const boot = async (options: BootOptions): Promise<Guest> =>
	atFittingSpeed(options, async blueprint => {
		if (options.seed !== undefined) {
			checkSeedable(blueprint);
			return guestOf(blueprint, await bootSeeded(blueprint));
		}

		const plainly = async (): Promise<Started> => bootPlain(blueprint);
		return guestOf(blueprint, await (options.reuse ? startReusing(blueprint, plainly) : plainly()));
	});

/** A seeded guest that has booted. Its copies are alike to the instruction, whether they are restored or boot. */
export type Original = {copy: () => Promise<Guest>; console: string; drop: () => void};

/** `prepare` may run commands before it is saved. Only the first of its CPUs may be online. */
export const bootOriginal = async (
	options: BootOptions & {seed: number},
	prepare: (guest: Guest) => Promise<void>,
): Promise<Original> =>
	atFittingSpeed(options, async blueprint => {
		const {copy, ...rest} = await saveSeeded(blueprint, async started => prepare(guestOf(blueprint, started)));
		return {...rest, copy: async () => guestOf(blueprint, await copy())};
	});

const checkSeedable = ({machine: {cpus, clock, gdb}}: Blueprint): void => {
	if (cpus > 1) {
		throw new InputError(
			"A seed needs one CPU: when QEMU turns from one to the next depends on the host's timing.",
		);
	}

	if (gdb || (clock !== 'counted' && clock !== 'exact')) {
		throw new InputError('A seed needs counted time, and excludes KVM and a debugger.');
	}
};

const bootPlain = async ({machine: shape, standard, own}: Blueprint): Promise<Started> => {
	const keys = createKeys();
	const initramfs = cpio({...standard, ...own, ...secretEntries(keys)});
	const machine = startMachine({...shape, start: {initramfs, scratch: cached()}});
	return logIn(machine, keys);
};

const guestOf = ({machine: {kernel, release}}: Blueprint, {machine, link}: Started): Guest =>
	new Guest(
		machine,
		link,
		release,
		explainerFor(kernel, async () => kallsymsOf(kernel)),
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
