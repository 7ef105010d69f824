/** Starts a guest from a state in the cache, and gives it keys, random numbers and files of its own. */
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

/** A class without this may keep random numbers that nobody can renew, so its guests always boot. */
const reseedClass = '/sys/module/aufair/parameters/reseed';

/** With more bytes than this, a boot is quicker than the mailbox. */
const mostFiles = 8e6;

/** Starts from a saved state where that is possible, and else by `boot`. */
export const startFromSnapshot = async (
	plan: BootPlan,
	boot: () => Promise<StartedMachine>,
): Promise<StartedMachine> => {
	if (!canUseSnapshot(plan)) {
		return boot();
	}

	const cache = new SnapshotCache(keyOf(plan));
	const bootInstead = async (error: unknown, isLasting: boolean): Promise<StartedMachine> => {
		cache.clear();
		// If the state is not to blame, this fails too, and says why.
		const started = await boot();
		cache.clear(isLasting ? 'for good' : undefined);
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

	// If we have just watched that boot, its lines are no news.
	const isNew = saved === 'saved';
	(isNew ? [] : lines).forEach(line => plan.machine.onConsole?.(line));
	// An old state may have been damaged. If a new one does not load, no later one will.
	return restore(cache, lines, plan).catch(async (error: unknown) =>
		bootInstead(error, isNew && error instanceof SnapshotError),
	);
};

// The user's arguments for QEMU may name disks and other files, of which a saved kernel would remember too much.
const canUseSnapshot = ({machine: {gdb, clock, release, qemu = []}, extraFiles}: BootPlan): boolean =>
	!gdb && clock !== 'kvm' && !release.startsWith('2.') && qemu.length === 0 && sizeOf(extraFiles) <= mostFiles;

const restore = async (cache: SnapshotCache, earlier: string[], plan: BootPlan): Promise<StartedMachine> => {
	const start = {snapshot: cache.snapshot, scratch: cachePath()};
	const machine = startMachine({...plan.machine, mailbox: true, snapshot: 'loaded', start, earlier});
	return personalize(machine, await machine.openMailbox(), plan);
};

/** Boots, and saves the state. If that is of no use to others, this machine goes on. */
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
	// A warning or coarse timers may be this boot's bad luck.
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
	// An archive sets the modes of its files' folders.
	const folders = Object.fromEntries(Object.entries(standardFiles).filter(([, entry]) => 'folderMode' in entry));
	const steps = [
		'cd /',
		`cpio -idu < ${uploadFile}`,
		`renew ${Math.round(Date.now() / 1000)}`,
		`{ test ! -e ${reseedClass} || echo 1 > ${reseedClass}; }`,
	];
	await runBootStep(machine, async () => {
		await mailbox.send(cpio({...folders, ...extraFiles, ...secretEntries(keys)}));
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
const keyOf = ({machine, standardFiles}: BootPlan): string => {
	const [qemu = '', ...words] = qemuCommand({...machine, kernel: '', tscKhz: undefined});
	const {size, mtimeMs} = fs.statSync(findTool(qemu) ?? qemu);
	const files = Object.entries(standardFiles).flatMap(([name, entry]) =>
		'contents' in entry ? [`${name} ${entry.mode}`, entry.contents] : [name, JSON.stringify(entry)],
	);
	return digest(`${size} ${mtimeMs}`, ...words, fs.readFileSync(machine.kernel), ...files);
};
