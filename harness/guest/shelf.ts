import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {hasRoomForState, type State} from '../../qemu/state.js';
import {silent} from '../events.js';
import {withLock} from '../system/lock.js';
import {cached} from '../system/paths.js';

const mostShelves = 8;

const labelSchema = z.object({stamp: z.string(), console: z.array(z.string())});

/** The place of one saved state in the cache. Only its user can read it. */
export class Shelf {
	readonly state: State;
	readonly #folder: string;
	readonly #label: string;
	readonly #closed: string;

	constructor(key: string) {
		this.#folder = cached('states', key);
		this.#label = path.join(this.#folder, 'label.json');
		this.#closed = path.join(this.#folder, 'closed');
		this.state = {memory: path.join(this.#folder, 'memory'), devices: path.join(this.#folder, 'devices')};
	}

	/** What the saved guest's console said. Nothing, if there is no state or its files have been touched. */
	console(): string[] | undefined {
		try {
			const label = labelSchema.parse(JSON.parse(fs.readFileSync(this.#label, 'utf8')));
			return label.stamp === this.#stamp() ? label.console : undefined;
		} catch {
			return undefined;
		}
	}

	/** Calls `fill` if the shelf is empty and open, and no other run fills it meanwhile. */
	async fillOnce<T>(fill: () => Promise<T>): Promise<T | undefined> {
		const isWanted = (): boolean => this.console() === undefined && !fs.existsSync(this.#closed);
		if (!this.#visit() || !isWanted() || !hasRoomForState(this.#folder)) {
			return undefined;
		}

		dropOldShelves();
		return withLock(this.#label, silent, async () => {
			if (!isWanted()) {
				return undefined;
			}

			this.clear();
			return fill();
		});
	}

	keep(console: string[]): void {
		fs.writeFileSync(this.#label, JSON.stringify({stamp: this.#stamp(), console}));
	}

	/** Files are deleted and never overwritten, because running guests have them mapped. */
	clear(how?: 'for good'): void {
		for (const file of [this.#label, this.state.memory, this.state.devices]) {
			fs.rmSync(file, {force: true, recursive: true});
		}

		if (how === 'for good') {
			fs.writeFileSync(this.#closed, '');
		}
	}

	/** Marks it as used. Returns whether the cache can be written to. */
	#visit(): boolean {
		try {
			fs.mkdirSync(cached(), {recursive: true});
			fs.mkdirSync(this.#folder, {recursive: true, mode: 0o700});
			fs.utimesSync(this.#folder, new Date(), new Date());
			return true;
		} catch {
			return false;
		}
	}

	// Every write sets a file's ctime. After the host has restarted, its last writes may be missing.
	#stamp(): string {
		const files = [this.state.memory, this.state.devices].map(file => fs.statSync(file));
		const hostBoot = fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8');
		return [hostBoot, ...files.map(({size, ctimeMs}) => `${size} ${ctimeMs}`)].join(' ');
	}
}

const dropOldShelves = (): void => {
	const usedAt = (folder: string): number => fs.statSync(folder, {throwIfNoEntry: false})?.mtimeMs ?? 0;
	const folders = fs.readdirSync(cached('states')).map(name => cached('states', name));
	for (const folder of folders.sort((a, b) => usedAt(b) - usedAt(a)).slice(mostShelves)) {
		fs.rmSync(folder, {recursive: true, force: true});
	}
};
