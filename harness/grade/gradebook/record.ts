/** gradebook.json: the settings, and an entry for each student who has ever been in a download. */
import path from 'node:path';
import {z} from 'zod';
import type {Listener} from '../../events.js';
import {readStored, writeStored} from '../stored-file.js';
import {earlierRecordIn} from './earlier-record.js';
import {entrySchema, type Entry} from './entries.js';
import {describeSettings, settingsFor, settingsSchema, type Settings, type SettingsOptions} from './settings.js';

const schema = z.object({
	format: z.literal('aufair-gradebook'),
	version: z.literal(1),
	settings: settingsSchema,
	students: z.array(entrySchema),
});

/** A gradebook from before this file shows only whether tests counted, and its numbers if a guest has run. */
export type GradebookRecord = {settings: Partial<Settings>; students: Entry[]};

const fileIn = (folder: string): string => path.join(folder, 'gradebook.json');

export const readRecord = (folder: string): GradebookRecord =>
	readStored(fileIn(folder), schema) ?? earlierRecordIn(folder);

export const writeRecord = async (folder: string, settings: Settings, students: Entry[]): Promise<void> => {
	const record: z.infer<typeof schema> = {format: 'aufair-gradebook', version: 1, settings, students};
	await writeStored(fileIn(folder), record);
};

/** Returns the settings of a run on this gradebook, and says what they are. */
export const settleWith = (
	{listener, ...options}: SettingsOptions & {listener: Listener},
	record: GradebookRecord,
): Settings => {
	const settings = settingsFor(options, record.settings);
	listener({type: 'note', text: describeSettings(settings)});
	if (record.students.length > 0 && record.settings.rubric === undefined) {
		const unknown = record.settings.numbers === undefined ? 'its numbers, its rubric' : 'its rubric';
		const text =
			`An earlier aufair wrote this gradebook, and did not store ${unknown} or which hand-in a mark was for. ` +
			'The settings above now hold, and stored marks and choices count for the next hand-in that is read.';
		listener({type: 'note', text});
	}

	return settings;
};
