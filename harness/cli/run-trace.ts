import {writeFile} from 'node:fs/promises';
import path from 'node:path';
import {chunk} from 'simple-statistics';
import {InputError} from '../errors.js';
import {readFacts, type Facts} from '../guest/facts.js';
import {parametersOf} from '../guest/kernel.js';
import {reportHtml} from '../report/html.js';
import {exitStatus} from '../status.js';
import {checkReplaceable, replaceFolder} from '../system/folder.js';
import {shown} from '../system/paths.js';
import {keepTrace} from '../trace/keep.js';
import {exportSpans} from '../trace/perfetto.js';
import {finishTrace, startTrace} from '../trace/record.js';
import {describeReplay} from '../trace/replay-file.js';
import {decodeSwitches, switchEvent} from '../trace/switches.js';
import {startTracer, stopTracer} from '../trace/tracer.js';
import type {Ending} from './attend.js';
import {say} from './say.js';
import type {Session} from './session.js';

type Recorder = {
	start: () => Promise<void>;
	/** Fills a folder. Resolves to what is to be said, and whether the rules were kept. */
	finish: (folder: string) => Promise<{summary: string; passed: boolean}>;
};

/** `aufair run --trace`: leaves the trace, its export and its report in the folder `trace`. */
export const traced = async (session: Session, out: string, execute: () => Promise<Ending>): Promise<Ending> => {
	const {guest, kernel} = session;
	const facts = await readFacts(guest, parametersOf(kernel), 60);
	if (!facts.tracepoints && !facts.switchEvents) {
		const options = 'CONFIG_DEBUG_FS, CONFIG_FTRACE and CONFIG_ENABLE_DEFAULT_TRACERS';
		throw new InputError(`--trace needs event tracing, and ${shown(kernel.image)} has none. Set ${options}.`);
	}

	const folder = path.join(out, 'trace');
	checkReplaceable(folder);
	const recorder = facts.tracepoints ? ofPicks(session, facts) : ofSwitches(session, facts);
	await recorder.start();
	const ending = await execute();
	if (!ending.reachable) {
		return ending;
	}

	const {summary, passed} = await replaceFolder(folder, recorder.finish);
	process.stderr.write(`${summary}\nReport: ${shown(path.join(folder, 'report.html'))}\n`);
	return {...ending, status: ending.status || (passed ? exitStatus.success : exitStatus.failedTest)};
};

const ofPicks = ({guest, kernel}: Session, {tick, cpus}: Facts): Recorder => ({
	start: async () => startTrace(guest),
	async finish(folder) {
		const {weights, slice} = parametersOf(kernel);
		const trace = await finishTrace(guest, {weights, slice, tick, cpus}, 'keep the start');
		if (trace.cut) {
			say(`The guest's buffer filled up, so the trace holds only the first ${trace.header.events} events.`);
		}

		const file = path.join(folder, 'run.jsonl');
		const result = await keepTrace(trace, file);
		await writeFile(
			path.join(folder, 'report.html'),
			await reportHtml({consoleLog: guest.console, traces: [file]}),
		);
		const summary =
			result.picks === 0 ? 'No task ran in the class. Did you mean to add --aufair?' : describeReplay(result);
		return {summary: result.mismatch?.message ?? summary, passed: result.mismatch === undefined};
	},
});

const ofSwitches = ({guest}: Session, {cpus}: Facts): Recorder => ({
	start: async () => startTracer(guest, [switchEvent]),
	async finish(folder) {
		const {text, buffers} = await stopTracer(guest, [switchEvent], cpus);
		const spans = decodeSwitches(text, buffers);
		await exportSpans({kernel: guest.release, cpus}, chunk(spans, 5000), path.join(folder, 'run.perfetto.json'));
		const page = await reportHtml({consoleLog: guest.console, traces: [], switches: {cpus, spans}});
		await writeFile(path.join(folder, 'report.html'), page);
		const caveat = "Without AUFAIR's tracepoints, no pick is checked.";
		const summary = `${spans.length} runs of tasks, from sched_switch. ${caveat}`;
		return {summary, passed: true};
	},
});
