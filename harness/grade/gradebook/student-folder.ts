/** A submission's folder among the grades. A teacher may keep files of their own there, such as feedback. */
import fs from 'node:fs';
import path from 'node:path';
import {architectures} from '../../../qemu/architectures/index.js';
import {imageName} from '../../../qemu/image/find.js';
import {Ledger, ledgerFile} from '../../host/ledger.js';
import {isSameFile} from '../../host/named-output.js';
import {sourceFolder} from './sources.js';
import {testsReportFile} from './student-page.js';

// The judgement goes first, so that an interruption leaves none without its files.
const ownNames = [
	...['grade.json', 'gradescope.json', 'index.html', testsReportFile],
	...['build.log', 'changes.diff', sourceFolder, ...architectures.map(each => imageName(each))],
];

/** Creates the folder, or removes what an earlier judgement left there. */
export const clearStudentFolder = async (folder: string): Promise<void> => {
	fs.mkdirSync(folder, {recursive: true});
	for (const name of ownNames) {
		fs.rmSync(path.join(folder, name), {recursive: true, force: true});
	}

	const results = path.join(folder, 'results');
	if (fs.existsSync(results)) {
		await new Ledger(results, () => undefined).removeAll();
	}
};

/** Replaces a judgement's files with those of another folder. Of the teacher's files, those that `to` has stay. */
export const copyStudentFolder = async (from: string, to: string): Promise<void> => {
	if (isSameFile(from, to)) {
		return;
	}

	await clearStudentFolder(to);
	if (fs.statSync(from, {throwIfNoEntry: false})?.isDirectory()) {
		fs.rmSync(path.join(to, 'results', ledgerFile), {force: true});
		fs.cpSync(from, to, {recursive: true, force: false});
	}
};
