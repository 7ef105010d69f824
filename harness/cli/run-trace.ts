import {writeFile} from 'node:fs/promises';
import path from 'node:path';
import {InputError} from '../errors.js';
import {readFacts} from '../guest/facts.js';
import {parametersOf} from '../guest/kernel.js';
import {reportHtml} from '../report/html.js';
import {exitStatus} from '../status.js';
import {checkReplaceable, replaceFolder} from '../system/folder.js';
import {shown} from '../system/paths.js';
import {keepTrace} from '../trace/keep.js';
import {finishTrace, startTrace} from '../trace/record.js';
import {describeReplay} from '../trace/replay-file.js';
import type {Ending} from './attend.js';
import {say} from './say.js';
import type {Session} from './session.js';

/** `aufair run --trace`: leaves the trace, its export and its report in the folder `trace`. */
export const traced = async (
	{guest, kernel}: Session,
	out: string,
	execute: () => Promise<Ending>,
): Promise<Ending> => {
	const {weights, slice} = parametersOf(kernel);
	const {tick, tracepoints, cpus} = await readFacts(guest, parametersOf(kernel));
	if (!tracepoints) {
		throw new InputError(`--trace needs the AUFAIR tracepoints, and ${shown(kernel.image)} has none.`);
	}

	const folder = path.join(out, 'trace');
	checkReplaceable(folder);
	await startTrace(guest);
	const ending = await execute();
	if (!ending.reachable) {
		return ending;
	}

	const trace = await finishTrace(guest, {weights, slice, tick, cpus}, 'keep the start');
	if (trace.cut) {
		say(`The guest's buffer filled up, so the trace holds only the first ${trace.header.events} events.`);
	}

	const result = await replaceFolder(folder, async draft => {
		const file = path.join(draft, 'run.jsonl');
		const replayed = await keepTrace(trace, file);
		await writeFile(path.join(draft, 'report.html'), await reportHtml({consoleLog: guest.console, traces: [file]}));
		return replayed;
	});
	const summary =
		result.picks === 0 ? 'No task ran in the class. Did you mean to add --aufair?' : describeReplay(result);
	process.stderr.write(
		`${result.mismatch?.message ?? summary}\nReport: ${shown(path.join(folder, 'report.html'))}\n`,
	);
	const replayStatus = result.mismatch === undefined ? exitStatus.success : exitStatus.failedTest;
	return {...ending, status: ending.status || replayStatus};
};
