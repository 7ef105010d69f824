import fs from 'node:fs';
import path from 'node:path';

/**
 * Runs `work` on a kbuild output folder, and first repairs what a build that was killed
 * or ran out of space left there.
 */
export const withRecovery = async (objects: string, work: () => Promise<void>): Promise<void> => {
	const marker = markerIn(objects);
	const since = fs.statSync(marker, {throwIfNoEntry: false})?.mtimeMs;
	if (since !== undefined) {
		removeIncompleteTargets(objects, since);
	}

	fs.mkdirSync(objects, {recursive: true});
	// The last build may have put a link there.
	fs.rmSync(marker, {force: true});
	fs.writeFileSync(marker, '');
	await work();
	fs.rmSync(marker);
};

export const isUnfinished = (objects: string): boolean => fs.existsSync(markerIn(objects));

const markerIn = (objects: string): string => path.join(objects, 'unfinished');

/**
 * kbuild writes `.x.cmd` after it has made `x`, and makes `x` again if that record is missing.
 * A record older than its target therefore marks a target that may be cut short. A record that is
 * itself cut short would break make's parser; it ends at a block boundary, or in mid-line.
 */
const removeIncompleteTargets = (folder: string, since: number): void => {
	for (const entry of fs.readdirSync(folder, {withFileTypes: true})) {
		const record = path.join(folder, entry.name);
		if (entry.isDirectory()) {
			removeIncompleteTargets(record, since);
		}

		const target = /^\.(.+)\.cmd$/.exec(entry.name)?.[1];
		if (target === undefined) {
			continue;
		}

		const {mtimeMs, size} = fs.statSync(record);
		const made = fs.statSync(path.join(folder, target), {throwIfNoEntry: false})?.mtimeMs ?? 0;
		const cutShort = mtimeMs >= since && (size % 4096 === 0 || !fs.readFileSync(record, 'latin1').endsWith('\n'));
		if (cutShort || (made >= since && made > mtimeMs)) {
			fs.rmSync(record);
		}
	}
};
