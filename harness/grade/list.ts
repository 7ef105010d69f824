import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {messageOf} from '../errors.js';
import {
	describeContents,
	listSubmissions,
	readChoices,
	removeFolder,
	inShard,
	unpackSubmission,
	type Shard,
	type Submission,
} from './submissions/index.js';

export type Listed = {submission: Submission} & ({found: string} | {problem: string});

type Options = {out: string; use?: string[]; shard?: Shard; timeout: number};

/** Says what each submission holds. It builds nothing, and writes only temporary files. */
export async function* listContents(input: string, {out, use = [], shard, timeout}: Options): AsyncGenerator<Listed> {
	const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aufair-list-'));
	try {
		const all = await listSubmissions(input, {out, scratch: folder});
		const choices = await readChoices(path.join(out, 'grades'), use, all, {store: false});
		for (const submission of inShard(all, shard)) {
			const scratch = path.join(folder, submission.slug);
			const signal = AbortSignal.timeout(timeout * 1000);
			yield await unpackSubmission(submission, {
				scratch,
				signal,
				choice: choices.get(submission.slug),
				glance: true,
			}).then(
				contents => ({submission, found: describeContents(contents)}),
				(error: unknown) => ({submission, problem: messageOf(error)}),
			);
			await removeFolder(scratch);
		}
	} finally {
		await removeFolder(folder);
	}
}
