import {appendFileSync} from 'node:fs';
import path from 'node:path';
import {boot} from '../guest/boot.js';
import type {Guest} from '../guest/guest.js';
import type {Settings} from '../case/settings.js';
import {machines, type MachineKind} from '../case/machines.js';
import {WrongMachine} from './failures.js';

/** Lends guests to tests, and boots one only when none of its kind is free. */
export class GuestPool {
	readonly #guests = new Map<Promise<Guest>, {kind: MachineKind; free: boolean}>();
	#fast = false;

	constructor(private readonly settings: Settings) {}

	/** Boots guests ahead of need, side by side. */
	warm(kind: MachineKind, count: number): void {
		for (let index = 0; index < count; index++) {
			const booting = this.#boot(kind);
			// Whoever takes it gets the error.
			booting.catch(() => undefined);
			this.#guests.set(booting, {kind, free: true});
		}
	}

	/** `work` returns whether the guest is fit for another test. After a failure, tasks may be left in it. */
	async lend(kind: MachineKind, work: (guest: Guest) => Promise<boolean>): Promise<void> {
		const [booting = this.#boot(kind)] =
			[...this.#guests].find(([, entry]) => entry.free && entry.kind === kind) ?? [];
		this.#guests.set(booting, {kind, free: false});
		const fit = await booting.then(work).catch(async (error: unknown) => {
			// If the guest has died, stopping it only says so again.
			await this.#retire(booting).catch(() => undefined);
			throw error;
		});
		if (fit && this.#guests.has(booting)) {
			this.#guests.set(booting, {kind, free: true});
		} else {
			await this.#retire(booting);
		}
	}

	/** Lockdep makes a wake-up cost more instructions than a tick has. From now on, guests get faster CPUs. */
	async speedUp(): Promise<void> {
		this.#fast = true;
		await this.close();
	}

	/** Stops all guests. Rejects if one of their kernels had complained. */
	async close(): Promise<void> {
		const outcomes = await Promise.allSettled([...this.#guests.keys()].map(async booting => this.#retire(booting)));
		const failure = outcomes.find(outcome => outcome.status === 'rejected');
		if (failure) {
			throw failure.reason;
		}
	}

	async #boot(kind: MachineKind): Promise<Guest> {
		const {online, append, ...shape} = machines[kind];
		const guest = await boot({
			...shape,
			kernel: this.settings.image,
			memory: 512,
			fast: this.#fast,
			append: `${append} ${this.settings.append}`,
		});
		const {stdout} = await guest.run(['grep', '-c', '^cpu[0-9]', '/proc/stat'], {timeout: 60});
		if (Number(stdout) !== online) {
			await guest.stop();
			throw new WrongMachine(
				`The guest should have ${online} CPUs, and has ${stdout.trim()}. ` +
					'Check CONFIG_NR_CPUS, and CONFIG_X86_MPPARSE or CONFIG_ACPI.',
			);
		}

		// The scheduler's own check for a clock that is updated twice, where the kernel has it. The exercise asks less.
		if (!this.settings.rules) {
			await guest.run(['sh', '-c', 'echo WARN_DOUBLE_CLOCK > /sys/kernel/debug/sched/features'], {timeout: 60});
		}

		return guest;
	}

	async #retire(booting: Promise<Guest>): Promise<void> {
		const entry = this.#guests.get(booting);
		this.#guests.delete(booting);
		const guest = await booting.catch(() => undefined);
		if (entry && guest) {
			await guest
				.stop()
				.finally(() =>
					appendFileSync(
						path.join(this.settings.results, 'console.log'),
						`== Machine "${entry.kind}" ==\n${guest.console}\n`,
					),
				);
		}
	}
}
