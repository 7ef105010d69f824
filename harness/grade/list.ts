import path from 'node:path';
import {inspectImage} from '../../qemu/image/inspect.js';
import {previewTests} from '../check-tests/plan.js';
import {messageOf} from '../errors.js';
import {withScratchFolder} from '../host/folders.js';
import {removeFolder} from '../host/remove-folder.js';
import {describePort} from './gradebook/index.js';
import type {HandIn} from './enrol.js';
import {chosenIn, takeIn, type Intake, type IntakeOptions} from './intake.js';
import {withoutExample} from './own-tests.js';
import {SourceReader} from './source-reader.js';
import {describeContents, unpackSubmission} from './submissions/index.js';

/** `isGuess` marks an archive that is too large to read at a glance. Nothing is promised for it. */
type Found = {found: string; isGuess?: boolean; tests?: string[]};

export type Listed = {submission: HandIn; hasOldMarks: boolean} & (Found | {problem: string});

type Options = IntakeOptions & {
	timeout: number;
	onIntake: (intake: Intake) => void;
	onListed: (listed: Listed) => void;
};

/** Tells `onListed` what each submission holds, by reading it as grading does. It builds, runs and stores nothing. */
export const listContents = async (input: string, options: Options): Promise<void> =>
	withScratchFolder(async folder => {
		const intake = await takeIn(input, folder, options);
		const {settings, marks} = intake.state;
		options.onIntake(intake);
		let reader: Promise<SourceReader> | undefined;
		const read = async (submission: HandIn, scratch: string): Promise<Found> => {
			const signal = AbortSignal.timeout(options.timeout * 1000);
			const texts = settings.tests ? new Map<string, string>() : undefined;
			const choice = chosenIn(submission, intake.state);
			const unpacking = {scratch: path.join(scratch, 'unpacked'), signal, choice, texts, glance: true};
			const contents = await unpackSubmission(submission, unpacking);
			const found = describeContents(contents);
			const testsAmong = (files: Iterable<[string, string]> = []): string[] | undefined =>
				texts && previewTests(withoutExample(new Map([...files, ...texts]))).map(({name}) => name);
			if (contents.kind === 'image') {
				await inspectImage(contents.file);
				return {found, tests: testsAmong()};
			}

			if (contents.kind === 'tree' && contents.isGuess) {
				return {found, isGuess: true};
			}

			const base = await (reader ??= SourceReader.create({...settings, listener: options.listener}));
			const {ported, newFiles, remarks} = await base.read(contents, scratch, signal);
			const notes = [...(ported === undefined ? [] : [describePort(ported)]), ...remarks];
			return {found: notes.length > 0 ? `${found}. ${notes.join(' ')}` : found, tests: testsAmong(newFiles)};
		};

		for (const submission of intake.submissions) {
			const scratch = path.join(folder, submission.slug);
			const outcome = await read(submission, scratch).catch((error: unknown) => ({problem: messageOf(error)}));
			// A base that cannot be used is no fault of this submission, and ends the list.
			await reader;
			const given = marks.get(submission.slug);
			const hasOldMarks = given !== undefined && given.marks.length > 0 && given.handIn !== submission.handIn;
			options.onListed({submission, hasOldMarks, ...outcome});
			await removeFolder(scratch);
		}
	});
