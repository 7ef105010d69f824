import {openTrace} from './file.js';
import {Replay, type ReplayResult} from './replay.js';

/** Checks a saved trace against the rules. It reads the file as a stream, and stops at the first mismatch. */
export const replay = async (file: string): Promise<ReplayResult> => {
	const {header, events} = await openTrace(file);
	const run = new Replay(header);
	for await (const batch of events) {
		if (!batch.every(event => run.apply(event))) {
			break;
		}
	}

	return run.result();
};

export const describeReplay = ({picks, pauses, migrations, rescues, uniformity}: ReplayResult): string =>
	`${picks} picks, ${pauses} pauses${rescues > 0 ? `, ${rescues} rescues` : ''} and ${migrations} migrations`
	+ ` follow the rules; ${uniformity.draws} weights: ${uniformity.verdict}`;
