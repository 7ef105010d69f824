import {writeFile} from 'node:fs/promises';
import path from 'node:path';
import {chunk} from 'simple-statistics';
import {InputError} from '../errors.js';
import {readFacts, type Facts} from '../guest/commands/facts.js';
import {parametersOf} from '../guest/kernel/choose.js';
import {reportHtml} from '../report/html.js';
import {exitStatus} from '../status.js';
import {claimFolder, replaceOutput} from '../host/output-folder.js';
import {displayPath} from '../host/paths.js';
import {saveAndReplay} from '../trace/save.js';
import {exportSpans} from '../trace/perfetto.js';
import {finishTrace, startTrace} from '../trace/record.js';
import {describeReplay} from '../trace/replay-file.js';
import {decodeSwitches, switchEvent} from '../trace/sched-switch.js';
import {startTracer, stopTracer} from '../trace/ftrace.js';
import type {CommandResult} from './user-command.js';
import {printNotice} from './print-notice.js';
import type {Session} from './session.js';

type Recorder = {
	start: () => Promise<void>;
	/** Stops tracing and writes the output into `folder`. `passed` is false if the trace breaks a rule. */
	finish: (folder: string) => Promise<{summary: string; passed: boolean}>;
};

/** Implements `aufair run --trace`. It writes the trace, its Perfetto export and its report to `<out>/trace`. */
export const runTraced = async (
	session: Session,
	out: string,
	execute: () => Promise<CommandResult>,
): Promise<CommandResult> => {
	const {guest, kernel} = session;
	const facts = await readFacts(guest, parametersOf(kernel), 60);
	if (!facts.tracepoints && !facts.switchEvents) {
		const options = 'CONFIG_DEBUG_FS, CONFIG_FTRACE and CONFIG_ENABLE_DEFAULT_TRACERS';
		throw new InputError(`--trace needs event tracing, and ${displayPath(kernel.image)} has none. Set ${options}.`);
	}

	const folder = path.join(out, 'trace');
	await claimFolder(folder);
	const recorder = facts.tracepoints ? aufairEventRecorder(session, facts) : schedSwitchRecorder(session, facts);
	await recorder.start();
	const result = await execute();
	if (!result.reachable) {
		return result;
	}

	const {summary, passed} = await replaceOutput(folder, printNotice, recorder.finish);
	process.stderr.write(`${summary}\nReport: ${displayPath(path.join(folder, 'report.html'))}\n`);
	return {...result, status: result.status || (passed ? exitStatus.success : exitStatus.failedTest)};
};

const aufairEventRecorder = ({guest, kernel}: Session, {tick, cpus}: Facts): Recorder => ({
	start: async () => startTrace(guest),
	async finish(folder) {
		const {weights, slice} = parametersOf(kernel);
		const trace = await finishTrace(guest, {weights, slice, tick, cpus}, 'keep the start');
		if (trace.cut) {
			printNotice(
				`The guest's buffer filled up, so the trace holds only the first ${trace.header.events} events.`,
			);
		}

		const file = path.join(folder, 'run.jsonl');
		const result = await saveAndReplay(trace, file);
		await writeFile(
			path.join(folder, 'report.html'),
			await reportHtml({consoleLog: guest.console, traces: [file]}),
		);
		const summary =
			result.picks === 0 ? 'No task ran in the class. Did you mean to add --aufair?' : describeReplay(result);
		return {summary: result.mismatch?.message ?? summary, passed: result.mismatch === undefined};
	},
});

const schedSwitchRecorder = ({guest}: Session, {cpus}: Facts): Recorder => ({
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
