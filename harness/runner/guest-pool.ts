import {appendFileSync} from 'node:fs';
import path from 'node:path';
import {machines, type MachineKind} from '../test-case/machines.js';
import type {Settings} from '../test-case/settings.js';
import {boot, createSeededSnapshot, type SeededSnapshot} from '../guest/boot/index.js';
import type {Guest} from '../guest/commands/guest.js';
import type {BootOptions} from '../guest/boot/options.js';
import {WrongMachine} from './failures.js';

/** Each round of --repeat has its own seed and snapshot. Rounds overlap, but those before the last eight have ended. */
const maxSnapshots = 8;

/**
 * Provides the guests for tests. A one-CPU test gets a new guest, restored from the snapshot for its seed, so that no
 * other test can affect it. Guests that are reached over ssh are not reproducible anyway, so they are reused.
 */
export class GuestPool {
	readonly #guests = new Map<Promise<Guest>, {kind: MachineKind; free: boolean}>();
	readonly #snapshots = new Map<number, Promise<SeededSnapshot>>();
	#fast: true | undefined;
	#hasNoted = false;

	constructor(
		private readonly settings: Settings,
		private readonly onNote: (text: string) => void,
	) {}

	/**
	 * Calls `work` with a guest. `isReusable` decides from the result whether another test may use that guest, since a
	 * failed test can leave tasks behind in it.
	 */
	async withGuest<T>(
		kind: MachineKind,
		seed: number,
		work: (guest: Guest) => Promise<T>,
		isReusable?: (result: T) => boolean,
	): Promise<T> {
		const isSeeded = kind === 'one' && !this.settings.ssh;
		const [booting = isSeeded ? this.#copy(seed) : this.#boot(kind)] =
			[...this.#guests].find(([, entry]) => entry.free && entry.kind === kind) ?? [];
		this.#guests.set(booting, {kind, free: false});
		const result = await booting.then(work).catch(async (error: unknown) => {
			// If the guest has died, stopping it only rejects with the same error again.
			await this.#stopGuest(booting).catch(() => undefined);
			throw error;
		});
		if (isReusable?.(result) && !isSeeded && this.#guests.has(booting)) {
			this.#guests.set(booting, {kind, free: true});
		} else {
			await this.#stopGuest(booting);
		}

		return result;
	}

	/**
	 * Gives all later guests faster CPUs. With lockdep, a wake-up otherwise takes more instructions than fit in a tick.
	 */
	async speedUp(): Promise<void> {
		this.#fast = true;
		await this.close();
	}

	/** Stops all guests. Rejects if one of their kernels has warned or crashed. */
	async close(): Promise<void> {
		const outcomes = await Promise.allSettled(
			[...this.#guests.keys()].map(async booting => this.#stopGuest(booting)),
		);
		this.#dropSnapshots([...this.#snapshots.keys()]);
		const failure = outcomes.find(outcome => outcome.status === 'rejected');
		if (failure) {
			throw failure.reason;
		}
	}

	async #copy(seed: number): Promise<Guest> {
		const snapshot = this.#snapshots.get(seed) ?? this.#createSnapshot(seed);
		this.#snapshots.set(seed, snapshot);
		this.#dropSnapshots([...this.#snapshots.keys()].slice(0, -maxSnapshots));
		return (await snapshot).copy();
	}

	async #createSnapshot(seed: number): Promise<SeededSnapshot> {
		const snapshot = await createSeededSnapshot({...this.#optionsFor('one'), seed}, async guest =>
			this.#prepare(guest, 'one'),
		);
		this.#log(`Machine "one", seed ${seed}`, snapshot.console);
		return snapshot;
	}

	#dropSnapshots(seeds: number[]): void {
		for (const seed of seeds) {
			this.#snapshots.get(seed)?.then(
				({drop}) => drop(),
				() => undefined,
			);
			this.#snapshots.delete(seed);
		}
	}

	async #boot(kind: MachineKind): Promise<Guest> {
		const guest = await boot({...this.#optionsFor(kind), reuse: true});
		await this.#prepare(guest, kind);
		return guest;
	}

	#optionsFor(kind: MachineKind): BootOptions {
		const {cpus, clock, append} = machines[kind];
		const {image: kernel, qemu} = this.settings;
		const machineConfig = {
			cpus,
			clock,
			memory: 512,
			fast: this.#fast,
			append: `${append} ${this.settings.append}`,
			qemu,
		};
		return {kernel, ...machineConfig, onNote: text => this.#noteOnce(text)};
	}

	// If snapshots do not work, each machine and each seed reports that separately. The user needs to read it once.
	#noteOnce(text: string): void {
		if (!this.#hasNoted) {
			this.#hasNoted = true;
			this.onNote(text);
		}
	}

	async #prepare(guest: Guest, kind: MachineKind): Promise<void> {
		const {online} = machines[kind];
		const {stdout} = await guest.run(['grep', '-c', '^cpu[0-9]', '/proc/stat'], {timeout: 60});
		if (Number(stdout) !== online) {
			await guest.stop();
			throw new WrongMachine(
				`The guest should have ${online} CPUs, and has ${stdout.trim()}. ` +
					'Check CONFIG_NR_CPUS, and on x86 CONFIG_X86_MPPARSE or CONFIG_ACPI.',
			);
		}

		// Turns on the scheduler's warning about a runqueue clock that is updated twice, if the kernel has it. The
		// exercise does not demand this, so --rules leaves it off.
		if (!this.settings.rules) {
			await guest.run(['sh', '-c', 'echo WARN_DOUBLE_CLOCK > /sys/kernel/debug/sched/features'], {timeout: 60});
		}
	}

	async #stopGuest(booting: Promise<Guest>): Promise<void> {
		const entry = this.#guests.get(booting);
		this.#guests.delete(booting);
		const guest = await booting.catch(() => undefined);
		if (entry && guest) {
			await guest.stop().finally(() => this.#log(`Machine "${entry.kind}"`, guest.console));
		}
	}

	#log(title: string, console: string): void {
		if (console !== '') {
			appendFileSync(path.join(this.settings.results, 'console.log'), `== ${title} ==\n${console}\n`);
		}
	}
}
