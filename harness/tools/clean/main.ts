/** make clean: deletes the kernels, objects and reports below build/. Grades, marks and the user's own files stay. */
import fs from 'node:fs';
import path from 'node:path';
import {runMain} from '../../cli/run-main.js';
import {Ledger, ledgerFile} from '../../host/ledger.js';
import {defaultOut} from '../../host/paths.js';
import {removeFolder} from '../../host/remove-folder.js';
import {readBuildRecord} from '../../kernel-build/build-record.js';
import {editsIn, logFile} from '../../kernel-build/folders.js';
import {isPatchedCopy} from '../../kernel-build/patched-copy.js';
import {exitStatus} from '../../status.js';

// A folder counts by its name and its mark together, since a copy that the user has made has the mark too.
const patchedCopies = ['work', 'unpatched'];
const scratchFolders = ['grades.work', 'bench', 'tools'];
const reportFolders = ['results', 'trace', 'demo', 'check', 'check-tests'];
const courseFolders = ['grades', 'gradebook', 'handout', 'export'];

const lockFiles = [...patchedCopies, ...scratchFolders, ...reportFolders, ...courseFolders].map(name => `${name}.lock`);

const clean = async (folder: string): Promise<void> => {
	const name = path.basename(folder);
	const has = (file: string): boolean => fs.existsSync(path.join(folder, file));
	const isDisposable = isPatchedCopy(folder)
		? patchedCopies.includes(name) && (await editsIn(folder)).length === 0
		: scratchFolders.includes(name) && has(ledgerFile);
	if (isDisposable) {
		await removeFolder(folder);
		return;
	}

	if (name === 'grades' || has('grades.csv') || isPatchedCopy(folder) || fs.readdirSync(folder).length === 0) {
		return;
	}

	const hasRecord = (await readBuildRecord(folder).catch(() => undefined)) !== undefined;
	if (hasRecord || (has(ledgerFile) && (has(logFile) || reportFolders.includes(name)))) {
		await new Ledger(folder, console.log).removeAll();
	}

	for (const entry of fs.readdirSync(folder, {withFileTypes: true})) {
		const file = path.join(folder, entry.name);
		const isLock = lockFiles.includes(entry.name) && fs.lstatSync(file).size === 0;
		if (entry.isDirectory()) {
			await clean(file);
		} else if (isLock || (hasRecord && entry.name === 'build.json')) {
			fs.rmSync(file);
		}
	}

	// The user may have made the output folder a link to another disk.
	if (contentsOf(folder).length === 0 && !fs.lstatSync(folder).isSymbolicLink()) {
		fs.rmSync(folder, {recursive: true});
	}
};

const contentsOf = (folder: string): string[] => fs.readdirSync(folder).filter(name => name !== ledgerFile);

await runMain(async () => {
	await clean(defaultOut);
	if (fs.existsSync(defaultOut)) {
		console.log(`Kept in ${defaultOut}: ${contentsOf(defaultOut).join(', ')}`);
	}

	return exitStatus.success;
});
