import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {SnapshotCache} from '../../../guest/boot/snapshot-cache.js';
import {scratch} from '../../helpers/files.js';

const write = cache => Object.values(cache.snapshot).forEach(file => fs.writeFileSync(file, ''));

test('old snapshots are deleted, but not one that a slow boot is still saving', async t => {
	process.env.XDG_CACHE_HOME = scratch(t);
	const save = async (key, age, meanwhile = async () => undefined) => {
		const cache = new SnapshotCache(key);
		await cache.saveOnce(async () => {
			write(cache);
			fs.utimesSync(path.dirname(cache.snapshot.memory), age, age);
			await meanwhile();
			cache.commit([key]);
		});
		return cache;
	};

	const old = await save('old', 1);
	fs.utimesSync(path.dirname(old.snapshot.memory), 1, 1);
	const slow = await save('slow', 2, async () => {
		for (let index = 0; index < 9; index++) {
			await save(`quick-${index}`, 3);
		}
	});
	t.deepEqual(slow.console(), ['slow']);
	t.is(old.console(), undefined);
});
