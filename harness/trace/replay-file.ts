import {openTrace, type Trace} from './file.js';
import {Replay, type ReplayResult} from './replay.js';

/** Checks a saved trace against the rules. It reads the file as a stream, and stops at the first mismatch. */
export const replay = async (file: string): Promise<ReplayResult> => replayTrace(await openTrace(file));

export const replayTrace = async ({header, events}: Trace): Promise<ReplayResult> => {
	const run = new Replay(header);
	for await (const batch of events) {
		if (!batch.every(event => run.apply(event))) {
			break;
		}
	}

	return run.result();
};

export const describeReplay = ({picks, pauses, migrations, rescues, uniformity}: ReplayResult): string => {
	if (picks === 0 && rescues === 0) {
		return 'The trace has no pick to check';
	}

	const counts = [`${picks} picks`, `${pauses} pauses`, ...(rescues > 0 ? [`${rescues} rescues`] : [])];
	const weights = `${uniformity.draws} weights: ${uniformity.verdict}`;
	return `${counts.join(', ')} and ${migrations} migrations follow the rules; ${weights}`;
};
