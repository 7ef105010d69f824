import path from 'node:path';
import {messageOf} from '../errors.js';
import {withScratchFolder} from '../host/folders.js';
import {removeFolder} from '../host/remove-folder.js';
import {
	describeContents,
	listSubmissions,
	readChoices,
	inShard,
	unpackSubmission,
	type Shard,
	type Submission,
} from './submissions/index.js';

export type Listed = {submission: Submission} & ({found: string} | {problem: string});

type Options = {out: string; use?: string[]; shard?: Shard; timeout: number};

/** Tells `onListed` what each submission holds. It builds nothing, and writes only temporary files. */
export const listContents = async (
	input: string,
	{out, use = [], shard, timeout}: Options,
	onListed: (listed: Listed) => void,
): Promise<void> =>
	withScratchFolder(async folder => {
		const all = await listSubmissions(input, {out, scratch: folder});
		const choices = await readChoices(path.join(out, 'grades'), use, all, {store: false});
		for (const submission of inShard(all, shard)) {
			const scratch = path.join(folder, submission.slug);
			const signal = AbortSignal.timeout(timeout * 1000);
			const choice = choices.get(submission.slug);
			const listed = await unpackSubmission(submission, {scratch, signal, choice, glance: true}).then(
				contents => ({submission, found: describeContents(contents)}),
				(error: unknown) => ({submission, problem: messageOf(error)}),
			);
			onListed(listed);
			await removeFolder(scratch);
		}
	});
