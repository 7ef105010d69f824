import path from 'node:path';
import {inspectImage} from '../../qemu/image/inspect.js';
import {messageOf} from '../errors.js';
import {withScratchFolder} from '../host/folders.js';
import {removeFolder} from '../host/remove-folder.js';
import {describePort} from './gradebook/index.js';
import {SourceReader, type ReaderSettings} from './source-reader.js';
import {
	describeContents,
	listSubmissions,
	readChoices,
	inShard,
	unpackSubmission,
	type Shard,
	type Submission,
	type SubmissionContents,
} from './submissions/index.js';

/** `isGuess` marks an archive that is too large to read at a glance. Nothing is promised for it. */
export type Listed = {submission: Submission} & ({found: string; isGuess: boolean} | {problem: string});

type Options = ReaderSettings & {out: string; use?: string[]; shard?: Shard; timeout: number};

/** Tells `onListed` what each submission holds, by reading it as grading does. It builds and runs nothing. */
export const listContents = async (
	input: string,
	options: Options,
	onListed: (listed: Listed) => void,
): Promise<void> =>
	withScratchFolder(async folder => {
		const {out, use = [], shard, timeout} = options;
		const all = await listSubmissions(input, {out, scratch: folder});
		const choices = await readChoices(path.join(out, 'grades'), use, all, {store: false});
		let reader: SourceReader | undefined;
		for (const submission of inShard(all, shard)) {
			const scratch = path.join(folder, submission.slug);
			const startTimeLimit = (): AbortSignal => AbortSignal.timeout(timeout * 1000);
			const refusal = (error: unknown): Listed => ({submission, problem: messageOf(error)});
			const list = async (contents: SubmissionContents): Promise<Listed> => {
				const isGuess = contents.kind === 'tree' && contents.isGuess === true;
				const listed = {submission, found: describeContents(contents), isGuess};
				if (contents.kind === 'image') {
					return inspectImage(contents.file).then(() => listed, refusal);
				}

				if (isGuess) {
					return listed;
				}

				// A base that cannot be used is no fault of this submission, and ends the list.
				reader ??= await SourceReader.create(options);
				return reader.read(contents, scratch, startTimeLimit()).then(({ported}) => {
					return {...listed, found: listed.found + (ported === undefined ? '' : `. ${describePort(ported)}`)};
				}, refusal);
			};

			const choice = choices.get(submission.slug);
			const unpacking = {scratch: path.join(scratch, 'unpacked'), signal: startTimeLimit(), choice, glance: true};
			onListed(await unpackSubmission(submission, unpacking).then(list, refusal));
			await removeFolder(scratch);
		}
	});
