import path from 'node:path';
import {InputError} from '../errors.js';
import {refuseInputAsOutput, writeOutput} from '../host/named-output.js';
import {openTrace} from '../trace/file.js';
import {exportPerfetto} from '../trace/perfetto.js';
import {describeReplay, replay} from '../trace/replay-file.js';
import {exitStatus} from '../status.js';

export default async function replayCommand(
	{report, perfetto}: {report?: string; perfetto?: string},
	[file = '']: string[],
): Promise<number> {
	const outputs = [report, perfetto].filter(output => output !== undefined);
	outputs.forEach(output => refuseInputAsOutput(output, [file]));
	if (new Set(outputs.map(output => path.resolve(output))).size < outputs.length) {
		throw new InputError(`--report and --perfetto both name ${report}.`);
	}

	const result = await replay(file);
	console.log(result.mismatch?.message ?? `${describeReplay(result)}.`);
	if (perfetto !== undefined) {
		await exportPerfetto(await openTrace(file), perfetto);
	}

	if (report !== undefined) {
		const {reportHtml} = await import('../report/html.js');
		await writeOutput(report, [await reportHtml({consoleLog: '', traces: [file]})]);
	}

	return result.mismatch === undefined ? exitStatus.success : exitStatus.failedTest;
}
