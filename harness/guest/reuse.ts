/** Starts a guest from a state in the cache, and gives it keys, random numbers and files of its own. */
import fs from 'node:fs';
import {qemuCommand} from '../../qemu/command.js';
import {classify} from '../../qemu/console.js';
import {cpio, type Entries} from '../../qemu/cpio.js';
import {BootError, NoAnswer, SnapshotError} from '../../qemu/errors.js';
import {secretEntries, seedEntries} from '../../qemu/initramfs.js';
import {createKeys} from '../../qemu/keys.js';
import {startMachine, type Machine} from '../../qemu/machine.js';
import {parcel, type Mailbox} from '../../qemu/mailbox.js';
import {digest} from '../system/files.js';
import {cached} from '../system/paths.js';
import {findTool} from '../system/requirements.js';
import type {Blueprint} from './blueprint.js';
import {Shelf} from './shelf.js';
import {createClient} from './ssh.js';
import {describeFallback, logIn, saveAndStop, starting, type Started} from './start.js';

/** A class without this may keep random numbers that nobody can renew, so its guests always boot. */
const reseedClass = '/sys/module/aufair/parameters/reseed';

/** With more bytes than this, a boot is quicker than the mailbox. */
const mostFiles = 8e6;

/** Starts from a saved state where that is possible, and else by `boot`. */
export const startReusing = async (blueprint: Blueprint, boot: () => Promise<Started>): Promise<Started> => {
	if (!canReuse(blueprint)) {
		return boot();
	}

	const shelf = new Shelf(keyOf(blueprint));
	const bootInstead = async (error: unknown, isLasting: boolean): Promise<Started> => {
		shelf.clear();
		// If the state is not to blame, this fails too, and says why.
		const started = await boot();
		shelf.clear(isLasting ? 'for good' : undefined);
		blueprint.note(describeFallback(error));
		return started;
	};

	let filled;
	try {
		filled = await shelf.fillOnce(async () => fill(shelf, blueprint));
	} catch (error) {
		if (error instanceof SnapshotError || error instanceof NoAnswer) {
			return bootInstead(error, error instanceof SnapshotError);
		}

		throw error;
	}

	if (typeof filled === 'object') {
		return filled;
	}

	const lines = shelf.console();
	if (lines === undefined) {
		return boot();
	}

	// If we have just watched that boot, its lines are no news.
	const isNew = filled === 'saved';
	(isNew ? [] : lines).forEach(line => blueprint.machine.onConsole?.(line));
	// An old state may have been damaged. If a new one does not load, no later one will.
	return restore(shelf, lines, blueprint).catch(async (error: unknown) =>
		bootInstead(error, isNew && error instanceof SnapshotError),
	);
};

// The user's arguments for QEMU may name disks and other files, of which a saved kernel would remember too much.
const canReuse = ({machine: {gdb, clock, release, qemu = []}, own}: Blueprint): boolean =>
	!gdb && clock !== 'kvm' && !release.startsWith('2.') && qemu.length === 0 && sizeOf(own) <= mostFiles;

const restore = async (shelf: Shelf, earlier: string[], blueprint: Blueprint): Promise<Started> => {
	const start = {state: shelf.state, scratch: cached()};
	const machine = startMachine({...blueprint.machine, mailbox: true, state: 'loaded', start, earlier});
	return renew(machine, await machine.openMailbox(), blueprint);
};

/** Boots, and saves the state. If that is of no use to others, this machine goes on. */
const fill = async (shelf: Shelf, blueprint: Blueprint): Promise<Started | 'saved'> => {
	const start = {initramfs: cpio({...blueprint.standard, ...seedEntries()}), state: shelf.state, scratch: cached()};
	const machine = startMachine({...blueprint.machine, mailbox: true, state: 'saved', start});
	const mailbox = await machine.openMailbox();
	const canReseed = (await starting(machine, async () => mailbox.run(`test -e ${reseedClass}`))) === 0;
	const lines = machine.console.toString().trimEnd().split('\n');
	// A warning or coarse timers may be this boot's bad luck.
	if (canReseed && !lines.some(line => classify(line))) {
		await saveAndStop(machine);
		shelf.keep(lines);
		return 'saved';
	}

	shelf.clear(canReseed ? undefined : 'for good');
	return renew(machine, mailbox, blueprint);
};

const renew = async (machine: Machine, mailbox: Mailbox, {standard, own}: Blueprint): Promise<Started> => {
	const keys = createKeys();
	// An archive sets the modes of its files' folders.
	const folders = Object.fromEntries(Object.entries(standard).filter(([, entry]) => 'folderMode' in entry));
	const steps = [
		'cd /',
		`cpio -idu < ${parcel}`,
		`renew ${Math.round(Date.now() / 1000)}`,
		`{ test ! -e ${reseedClass} || echo 1 > ${reseedClass}; }`,
	];
	await starting(machine, async () => {
		await mailbox.send(cpio({...folders, ...own, ...secretEntries(keys)}));
		// The client's code loads while the guest works.
		void createClient();
		let said = '';
		if ((await mailbox.run(steps.join(' && '), async (_stream, bytes) => void (said += bytes.toString()))) !== 0) {
			throw new BootError(`The guest cannot take its files:\n${said}`);
		}

		await mailbox.close();
	});
	return logIn(machine, keys);
};

const sizeOf = (entries: Entries): number =>
	Object.values(entries).reduce((total, entry) => total + ('contents' in entry ? entry.contents.length : 0), 0);

// Each measurement of the TSC's rate differs a little, and a state does not outlive the host's boot.
const keyOf = ({machine, standard}: Blueprint): string => {
	const [qemu = '', ...words] = qemuCommand({...machine, kernel: '', tscKhz: undefined});
	const {size, mtimeMs} = fs.statSync(findTool(qemu) ?? qemu);
	const files = Object.entries(standard).flatMap(([name, entry]) =>
		'contents' in entry ? [`${name} ${entry.mode}`, entry.contents] : [name, JSON.stringify(entry)],
	);
	return digest(`${size} ${mtimeMs}`, ...words, fs.readFileSync(machine.kernel), ...files);
};
