import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {hasRoomForSnapshot, type Snapshot} from '../../../qemu/machine/snapshot.js';
import {silent} from '../../events.js';
import {ifUnlocked, withLock} from '../../host/lock.js';
import {cachePath} from '../../host/paths.js';

const maxSnapshots = 8;
const metadataName = 'label.json';

const metadataSchema = z.object({stamp: z.string(), console: z.array(z.string())});

/** The cache folder for the snapshot with a given key. Only the user who owns it can read it. */
export class SnapshotCache {
	readonly snapshot: Snapshot;
	readonly #folder: string;
	readonly #metadata: string;
	readonly #disabledMarker: string;

	constructor(key: string) {
		this.#folder = cachePath('states', key);
		this.#metadata = path.join(this.#folder, metadataName);
		this.#disabledMarker = path.join(this.#folder, 'closed');
		this.snapshot = {memory: path.join(this.#folder, 'memory'), devices: path.join(this.#folder, 'devices')};
	}

	/**
	 * Returns the console lines of the saved boot, or `undefined` if there is no snapshot or its files have changed.
	 */
	console(): string[] | undefined {
		try {
			const metadata = metadataSchema.parse(JSON.parse(fs.readFileSync(this.#metadata, 'utf8')));
			return metadata.stamp === this.#stamp() ? metadata.console : undefined;
		} catch {
			return undefined;
		}
	}

	/**
	 * Calls `save` under a lock, unless there is a snapshot already, snapshots are disabled for this key, or the cache
	 * is read-only or full. In those cases it resolves to `undefined`.
	 */
	async saveOnce<T>(save: () => Promise<T>): Promise<T | undefined> {
		const isWanted = (): boolean => this.console() === undefined && !fs.existsSync(this.#disabledMarker);
		if (!this.#touch() || !isWanted() || !hasRoomForSnapshot(this.#folder)) {
			return undefined;
		}

		await ifUnlocked(cachePath('states'), evictOldSnapshots);
		return withLock(this.#metadata, silent, async () => {
			if (!isWanted()) {
				return undefined;
			}

			this.clear();
			return save();
		});
	}

	commit(console: string[]): void {
		fs.writeFileSync(this.#metadata, JSON.stringify({stamp: this.#stamp(), console}));
	}

	/**
	 * Deletes the snapshot. With `for good`, it also disables snapshots for this key. The files are never overwritten,
	 * because running guests have them mapped.
	 */
	clear(how?: 'for good'): void {
		for (const file of [this.#metadata, this.snapshot.memory, this.snapshot.devices]) {
			fs.rmSync(file, {force: true, recursive: true});
		}

		if (how === 'for good') {
			fs.writeFileSync(this.#disabledMarker, '');
		}
	}

	/** Marks the folder as recently used. Returns whether the cache is writable. */
	#touch(): boolean {
		try {
			fs.mkdirSync(cachePath(), {recursive: true});
			fs.mkdirSync(this.#folder, {recursive: true, mode: 0o700});
			fs.utimesSync(this.#folder, new Date(), new Date());
			return true;
		} catch {
			return false;
		}
	}

	// The ctimes reveal any later write. The boot id reveals a restart of the host, which may have lost writes.
	#stamp(): string {
		const files = [this.snapshot.memory, this.snapshot.devices].map(file => fs.statSync(file));
		const hostBoot = fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8');
		return [hostBoot, ...files.map(({size, ctimeMs}) => `${size} ${ctimeMs}`)].join(' ');
	}
}

/** A slow boot can be among the oldest before it has saved its snapshot. It holds the lock, and keeps its folder. */
const evictOldSnapshots = async (): Promise<void> => {
	const usedAt = (folder: string): number => fs.statSync(folder, {throwIfNoEntry: false})?.mtimeMs ?? 0;
	const folders = fs
		.readdirSync(cachePath('states'), {withFileTypes: true})
		.filter(entry => entry.isDirectory())
		.map(({name}) => cachePath('states', name));
	for (const folder of folders.sort((a, b) => usedAt(b) - usedAt(a)).slice(maxSnapshots)) {
		await ifUnlocked(path.join(folder, metadataName), async () => {
			fs.rmSync(folder, {recursive: true, force: true});
		});
	}
};
