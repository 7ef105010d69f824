import fs from 'node:fs';
import path from 'node:path';
import {z} from 'zod';
import {writeAtomic} from '../host/files.js';

const schema = z.object({
	format: z.literal('aufair-grade'),
	version: z.literal(1),
	name: z.string(),
	/** Of the submission and of how it was judged. Empty if it has to be judged again. */
	identity: z.string(),
	kind: z.enum(['image', 'tree', 'patch']).optional(),
	seconds: z.number(),
	/** What kept it from being tested, or ended its tests. */
	problem: z.string().optional(),
	/** It was not looked at, through no fault of its own. */
	refused: z.literal(true).optional(),
	/** The verdicts by rule, S7's among them where there is source. */
	tests: z.array(
		z.object({
			rule: z.string(),
			title: z.string(),
			status: z.enum(['passed', 'failed', 'skipped']),
			message: z.string().optional(),
		}),
	),
	/** Each likely cause once. */
	causes: z.array(z.string()),
});

/** grade.json: all that is known of one submission, before any points are given. */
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
