import {appendFileSync} from 'node:fs';
import path from 'node:path';
import {machines, type MachineKind} from '../case/machines.js';
import type {Settings} from '../case/settings.js';
import {boot, bootOriginal, type Original} from '../guest/boot.js';
import type {Guest} from '../guest/guest.js';
import type {BootOptions} from '../guest/options.js';
import {WrongMachine} from './failures.js';

/** Rounds overlap, but those before these are over. */
const mostOriginals = 8;

/**
 * Lends guests to tests. On one CPU, each test gets a new copy of its seed's guest, so that no other test can
 * change what it sees. Guests that are reached over ssh cannot repeat anyway, and serve one test after another.
 */
export class GuestPool {
	readonly #guests = new Map<Promise<Guest>, {kind: MachineKind; free: boolean}>();
	readonly #originals = new Map<number, Promise<Original>>();
	#fast: true | undefined;
	#hasNoted = false;

	constructor(
		private readonly settings: Settings,
		private readonly onNote: (text: string) => void,
	) {}

	/** `isFit` tells by the result whether the guest can serve again. After a failure, tasks may be left in it. */
	async lend<T>(
		kind: MachineKind,
		seed: number,
		work: (guest: Guest) => Promise<T>,
		isFit?: (result: T) => boolean,
	): Promise<T> {
		const isSeeded = kind === 'one' && !this.settings.ssh;
		const [booting = isSeeded ? this.#copy(seed) : this.#boot(kind)] =
			[...this.#guests].find(([, entry]) => entry.free && entry.kind === kind) ?? [];
		this.#guests.set(booting, {kind, free: false});
		const result = await booting.then(work).catch(async (error: unknown) => {
			// If the guest has died, stopping it only says so again.
			await this.#retire(booting).catch(() => undefined);
			throw error;
		});
		if (isFit?.(result) && !isSeeded && this.#guests.has(booting)) {
			this.#guests.set(booting, {kind, free: true});
		} else {
			await this.#retire(booting);
		}

		return result;
	}

	/** Lockdep makes a wake-up cost more instructions than a tick has. From now on, guests get faster CPUs. */
	async speedUp(): Promise<void> {
		this.#fast = true;
		await this.close();
	}

	/** Stops all guests. Rejects if one of their kernels had complained. */
	async close(): Promise<void> {
		const outcomes = await Promise.allSettled([...this.#guests.keys()].map(async booting => this.#retire(booting)));
		this.#dropOriginals([...this.#originals.keys()]);
		const failure = outcomes.find(outcome => outcome.status === 'rejected');
		if (failure) {
			throw failure.reason;
		}
	}

	async #copy(seed: number): Promise<Guest> {
		const original = this.#originals.get(seed) ?? this.#bootOriginal(seed);
		this.#originals.set(seed, original);
		this.#dropOriginals([...this.#originals.keys()].slice(0, -mostOriginals));
		return (await original).copy();
	}

	async #bootOriginal(seed: number): Promise<Original> {
		const original = await bootOriginal({...this.#optionsFor('one'), seed}, async guest =>
			this.#prepare(guest, 'one'),
		);
		this.#log(`Machine "one", seed ${seed}`, original.console);
		return original;
	}

	#dropOriginals(seeds: number[]): void {
		for (const seed of seeds) {
			this.#originals.get(seed)?.then(
				({drop}) => drop(),
				() => undefined,
			);
			this.#originals.delete(seed);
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
		const shape = {cpus, clock, memory: 512, fast: this.#fast, append: `${append} ${this.settings.append}`, qemu};
		return {kernel, ...shape, onNote: text => this.#noteOnce(text)};
	}

	// Each machine and each seed finds out for itself that it cannot be saved.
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

		// The scheduler's own check for a clock that is updated twice, where the kernel has it. The exercise asks less.
		if (!this.settings.rules) {
			await guest.run(['sh', '-c', 'echo WARN_DOUBLE_CLOCK > /sys/kernel/debug/sched/features'], {timeout: 60});
		}
	}

	async #retire(booting: Promise<Guest>): Promise<void> {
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
