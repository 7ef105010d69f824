import path from 'node:path';
import {InputError} from '../errors.js';
import {writeAtomic} from '../host/files.js';
import {openTrace} from '../trace/file.js';
import {exportPerfetto} from '../trace/perfetto.js';
import {describeReplay, replay} from '../trace/replay-file.js';
import {exitStatus} from '../status.js';

export default async function replayCommand(
	{report, perfetto}: {report?: string; perfetto?: string},
	[file = '']: string[],
): Promise<number> {
	if ([report, perfetto].some(output => output !== undefined && path.resolve(output) === path.resolve(file))) {
		throw new InputError(`${file} is the trace itself, which the output would overwrite.`);
	}

	const result = await replay(file);
	console.log(result.mismatch?.message ?? `${describeReplay(result)}.`);
	if (perfetto !== undefined) {
		await exportPerfetto(await openTrace(file), perfetto);
	}

	if (report !== undefined) {
		const {reportHtml} = await import('../report/html.js');
		await writeAtomic(report, await reportHtml({consoleLog: '', traces: [file]}));
	}

	return result.mismatch === undefined ? exitStatus.success : exitStatus.failedTest;
}
