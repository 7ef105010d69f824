/** Finds the files among which a student's tests are. */
import fs from 'node:fs';
import path from 'node:path';
import {exampleTestFile} from '../../kernel-patch/templates/example-test.js';
import type {TestFiles} from '../check-tests/settings.js';
import {InputError} from '../errors.js';
import {search} from './submissions/index.js';

/** Reads a folder, an archive or one file, just as it would be read in a submission. */
export const testFilesAt = async (given: string, scratch: string): Promise<TestFiles> => {
	if (!fs.existsSync(given)) {
		throw new InputError(`${given}: no such file or folder.`);
	}

	const texts = new Map<string, string>();
	const parts = [{name: '', file: Buffer.from(path.resolve(given))}];
	const submission = {name: path.basename(given), parts, damaged: new Map<string, string>()};
	const findings = await search(submission, {scratch, texts, signal: new AbortController().signal});
	const unreadable = findings.find(each => each.kind === 'unreadable' && !each.isAside);
	if (unreadable?.kind === 'unreadable') {
		throw new InputError(`${unreadable.name} cannot be read: ${unreadable.reason}.`);
	}

	if (texts.size === 0 && findings.some(({kind}) => kind === 'tree')) {
		const folder = path.join(given, path.dirname(exampleTestFile));
		throw new InputError(`${given} is a kernel tree. Give the folder with the tests, such as ${folder}.`);
	}

	return texts;
};
