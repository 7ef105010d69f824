import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {execa} from 'execa';
import {answer} from '../../../kernel-patch/templates/class.js';
import {withParentDeathSignal} from '../../../qemu/processes/parent-death.js';
import {BuildError} from '../../errors.js';
import {packagePath} from '../../host/paths.js';
import {withTemporaryFolder} from './working-copies.js';

/** Saves the answer again and again under `aufair check --watch`. Resolves to the seconds until each verdict. */
export const timeChecksAfterSaves = async (saves: number): Promise<number[]> => {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aufair-bench-'));
	const file = path.join(folder, 'aufair.c');
	fs.writeFileSync(file, answer);
	const command = [process.execPath, packagePath('harness/bin/aufair.js'), 'check', '--watch', file];
	const watcher = execa(...withParentDeathSignal(command, 'TERM'), {all: true, reject: false});

	return withTemporaryFolder(folder, async () => {
		const seconds: number[] = [];
		let savedAt: number | undefined;
		for await (const line of watcher.iterable({from: 'all'})) {
			if (/^All \d functions are right/.test(line) && savedAt !== undefined) {
				seconds.push((performance.now() - savedAt) / 1000);
			} else if (line.startsWith('Waiting for a change')) {
				if (saves-- === 0) {
					watcher.kill();
				}

				fs.appendFileSync(file, '\n');
				savedAt = performance.now();
			}
		}

		if (seconds.length === 0) {
			throw new BuildError(`aufair check did not accept the answer:\n${(await watcher).all}`);
		}

		return seconds;
	});
};
