import {writeFile} from 'node:fs/promises';
import path from 'node:path';
import {InputError} from '../errors.js';
import {readFacts} from '../guest/facts.js';
import {parametersOf} from '../guest/kernel.js';
import {reportHtml} from '../report/html.js';
import {replaceFolder} from '../system/folder.js';
import {shown} from '../system/paths.js';
import {keepTrace} from '../trace/keep.js';
import {finishTrace, startTrace} from '../trace/record.js';
import {describeReplay} from '../trace/replay-file.js';
import type {Session} from './session.js';

/** `aufair run --trace`: leaves the trace, its export and its report in the folder `trace`. */
export const traced = async (
	{guest, kernel}: Session,
	{out, cpus}: {out: string; cpus: number},
	execute: () => Promise<number>,
): Promise<number> => {
	const {weights, slice} = parametersOf(kernel);
	const {tick, tracepoints, smp} = await readFacts(guest, parametersOf(kernel));
	if (!tracepoints) {
		throw new InputError(`--trace needs the AUFAIR tracepoints, and ${shown(kernel.image)} has none.`);
	}

	const folder = path.join(out, 'trace');
	const status = await replaceFolder(folder, async draft => {
		const file = path.join(draft, 'run.jsonl');
		await startTrace(guest);
		const programStatus = await execute();
		const trace = await finishTrace(guest, {weights, slice, tick, cpus: smp ? cpus : 1});
		const result = await keepTrace(trace, file);
		const hint = result.picks === 0 ? '\nNo task ran in the class. Did you mean to add --aufair?' : '';
		process.stderr.write(`${result.mismatch?.message ?? describeReplay(result) + hint}\n`);
		await writeFile(path.join(draft, 'report.html'), await reportHtml({consoleLog: guest.console, traces: [file]}));
		return programStatus;
	});
	process.stderr.write(`Report: ${shown(path.join(folder, 'report.html'))}\n`);
	return status;
};
