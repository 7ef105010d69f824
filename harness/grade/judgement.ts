import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {writeAtomic} from '../host/files.js';

const schema = z.object({
	format: z.literal('aufair-grade'),
	version: z.literal(1),
	name: z.string(),
	/** A digest of the submission and of the grading settings. It is empty if the submission must be judged again. */
	identity: z.string(),
	kind: z.enum(['image', 'tree', 'patch']).optional(),
	seconds: z.number(),
	/** The error that kept the submission from being tested, or that ended its tests early. */
	problem: z.string().optional(),
	/** This is set if the submission was not judged, through no fault of its own. */
	refused: z.literal(true).optional(),
	/** The verdict of each test. A submission of source also has one for the Kconfig option (S7). */
	tests: z.array(
		z.object({
			rule: z.string(),
			title: z.string(),
			status: z.enum(['passed', 'failed', 'skipped']),
			message: z.string().optional(),
		}),
	),
	/** The likely causes of the failures, without duplicates. */
	causes: z.array(z.string()),
});

/** The contents of grade.json: all that is known of one submission, before any points are given. */
export type Judgement = z.infer<typeof schema>;

export const readJudgement = (folder: string): Judgement | undefined => {
	try {
		return schema.parse(JSON.parse(fs.readFileSync(path.join(folder, 'grade.json'), 'utf8')));
	} catch {
		return undefined;
	}
};

export const writeJudgement = async (folder: string, judgement: Judgement): Promise<void> =>
	writeAtomic(path.join(folder, 'grade.json'), `${JSON.stringify(judgement)}\n`);
