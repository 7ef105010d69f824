import {writeTrace, type Trace} from './file.js';
import {exportPerfetto} from './perfetto.js';
import {replayTrace} from './replay-file.js';
import type {ReplayResult} from './replay.js';

/** Saves a trace that was just recorded, exports it beside that file, and replays it, all from memory. */
export const saveAndReplay = async (trace: Trace, file: string): Promise<ReplayResult> => {
	await writeTrace(file, trace);
	await exportPerfetto(trace, file.replace(/\.jsonl$/, '.perfetto.json'));
	return replayTrace(trace);
};
