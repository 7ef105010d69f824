/** Restores a guest from a cached snapshot, and then gives it keys, a random seed and files of its own. */
import fs from 'node:fs';
import {qemuCommand} from '../../../qemu/command-line/qemu-arguments.js';
import {classifyLine} from '../../../qemu/channels/console.js';
import {cpio, type Entries} from '../../../qemu/initramfs/cpio.js';
import {BootError, NoAnswer, SnapshotError} from '../../../qemu/errors.js';
import {secretEntries, seedEntries} from '../../../qemu/initramfs/system-files.js';
import {createKeys} from '../../../qemu/initramfs/ssh-keys.js';
import {startMachine, type Machine} from '../../../qemu/machine/index.js';
import {uploadFile, type Mailbox} from '../../../qemu/channels/mailbox.js';
import {digest} from '../../host/files.js';
import {cachePath} from '../../host/paths.js';
import {findTool} from '../../host/requirements.js';
import type {BootPlan} from './plan.js';
import {SnapshotCache} from './snapshot-cache.js';
import {createClient} from '../commands/ssh-client.js';
import {describeFallback, logIn, saveAndStop, runBootStep, type StartedMachine} from './steps.js';

/**
 * Writing to this file reseeds the scheduling class. Without it, restored guests might all draw the same random
 * numbers, so such a kernel always boots.
 */
const reseedClass = '/sys/module/aufair/parameters/reseed';

/** If the extra files are larger than this, booting is quicker than uploading them through the mailbox. */
const maxUploadBytes = 8e6;

/** Restores the guest from a snapshot where that is possible, and otherwise calls `boot`. */
export const startFromSnapshot = async (
	plan: BootPlan,
	boot: () => Promise<StartedMachine>,
): Promise<StartedMachine> => {
	if (!canUseSnapshot(plan)) {
		return boot();
	}

	const cache = new SnapshotCache(keyOf(plan));
	const bootInstead = async (error: unknown, isPermanent: boolean): Promise<StartedMachine> => {
		cache.clear();
		// If the snapshot was not the cause, this boot fails too and reports the real one.
		const started = await boot();
		cache.clear(isPermanent ? 'for good' : undefined);
		plan.note(describeFallback(error));
		return started;
	};

	let saved;
	try {
		saved = await cache.saveOnce(async () => bootAndSave(cache, plan));
	} catch (error) {
		if (error instanceof SnapshotError || error instanceof NoAnswer) {
			return bootInstead(error, error instanceof SnapshotError);
		}

		throw error;
	}

	if (typeof saved === 'object') {
		return saved;
	}

	const lines = cache.console();
	if (lines === undefined) {
		return boot();
	}

	// A boot that has only just made the snapshot has already passed its lines to `onConsole`.
	const isNew = saved === 'saved';
	(isNew ? [] : lines).forEach(line => plan.machine.onConsole?.(line));
	// An old snapshot may have been damaged. If a new one does not load, no later one will.
	return restore(cache, lines, plan).catch(async (error: unknown) =>
		bootInstead(error, isNew && error instanceof SnapshotError),
	);
};

// The user's QEMU arguments may name disks and other files, of which a restored kernel would hold stale data.
const canUseSnapshot = ({machine: {gdb, clock, release, qemu = []}, extraFiles}: BootPlan): boolean =>
	!gdb && clock !== 'kvm' && !release.startsWith('2.') && qemu.length === 0 && sizeOf(extraFiles) <= maxUploadBytes;

const restore = async (cache: SnapshotCache, earlierConsole: string[], plan: BootPlan): Promise<StartedMachine> => {
	const start = {snapshot: cache.snapshot, scratch: cachePath()};
	const machine = startMachine({...plan.machine, mailbox: true, snapshot: 'loaded', start, earlierConsole});
	return personalize(machine, await machine.openMailbox(), plan);
};

/** Boots and saves a snapshot. If this boot is unfit for reuse, it resolves to the running machine instead. */
const bootAndSave = async (cache: SnapshotCache, plan: BootPlan): Promise<StartedMachine | 'saved'> => {
	const start = {
		initramfs: cpio({...plan.standardFiles, ...seedEntries()}),
		snapshot: cache.snapshot,
		scratch: cachePath(),
	};
	const machine = startMachine({...plan.machine, mailbox: true, snapshot: 'saved', start});
	const mailbox = await machine.openMailbox();
	const canReseed = (await runBootStep(machine, async () => mailbox.run(`test -e ${reseedClass}`))) === 0;
	const lines = machine.console.toString().trimEnd().split('\n');
	// A warning or coarse timers may be peculiar to this boot, and later guests must not inherit them.
	if (canReseed && !lines.some(line => classifyLine(line))) {
		await saveAndStop(machine);
		cache.commit(lines);
		return 'saved';
	}

	cache.clear(canReseed ? undefined : 'for good');
	return personalize(machine, mailbox, plan);
};

const personalize = async (
	machine: Machine,
	mailbox: Mailbox,
	{standardFiles, extraFiles}: BootPlan,
): Promise<StartedMachine> => {
	const keys = createKeys();
	// Unpacking resets the modes of parent folders, so the archive repeats those of the standard folders.
	const folders = Object.fromEntries(Object.entries(standardFiles).filter(([, entry]) => 'folderMode' in entry));
	const steps = [
		'cd /',
		`cpio -idu < ${uploadFile}`,
		`renew ${Math.round(Date.now() / 1000)}`,
		`{ test ! -e ${reseedClass} || echo 1 > ${reseedClass}; }`,
	];
	await runBootStep(machine, async () => {
		await mailbox.send(cpio({...folders, ...extraFiles, ...secretEntries(keys)}));
		// This loads the ssh client's module while the guest unpacks its files.
		void createClient();
		let output = '';
		if (
			(await mailbox.run(steps.join(' && '), async (_stream, bytes) => void (output += bytes.toString()))) !== 0
		) {
			throw new BootError(`The guest cannot take its files:\n${output}`);
		}

		await mailbox.close();
	});
	return logIn(machine, keys);
};

const sizeOf = (entries: Entries): number =>
	Object.values(entries).reduce((total, entry) => total + ('contents' in entry ? entry.contents.length : 0), 0);

// The key omits the TSC's rate, which differs a little in each measurement. That is safe because a snapshot is dropped
// when the host reboots.
const keyOf = ({machine, standardFiles}: BootPlan): string => {
	const [qemu = '', ...args] = qemuCommand({...machine, kernel: '', tscKhz: undefined});
	const {size, mtimeMs} = fs.statSync(findTool(qemu) ?? qemu);
	const files = Object.entries(standardFiles).flatMap(([name, entry]) =>
		'contents' in entry ? [`${name} ${entry.mode}`, entry.contents] : [name, JSON.stringify(entry)],
	);
	return digest(`${size} ${mtimeMs}`, ...args, fs.readFileSync(machine.kernel), ...files);
};
