import {randomInt} from 'node:crypto';
import {writeFile} from 'node:fs/promises';
import path from 'node:path';
import {allLines, defaultLineName, nearestLine} from '../../kernel-patch/lines/index.js';
import {resolveParameters} from '../../kernel-patch/parameters.js';
import {nameOf} from '../check/violation.js';
import {replaceOutput} from '../host/output-folder.js';
import {displayPath} from '../host/paths.js';
import {reportHtml} from '../report/html.js';
import {exitStatus} from '../status.js';
import {writeTrace} from '../trace/file.js';
import {traceOfModel} from '../trace/from-model.js';
import {printNotice} from './print-notice.js';

type Options = {weights?: number; slice?: number; tasks: number; turns: number; seed?: number; out: string};

export default async function demo(options: Options): Promise<number> {
	const {tasks, turns, seed = randomInt(1e6), out} = options;
	const given = {weights: options.weights, slice: options.slice};
	const {weights, slice} = resolveParameters(given, nearestLine(await allLines(), defaultLineName));
	const {header, events} = traceOfModel({tasks, turns, weights, slice, seed, name: 'task'});
	const chosen = Object.entries({weights, slice, tasks, turns, seed}).map(([name, value]) => `--${name} ${value}`);
	const command = `aufair demo ${chosen.join(' ')}`;
	const labels = Object.fromEntries(Array.from({length: tasks}, (_, task) => [task + 1, nameOf(task)]));

	const folder = path.join(out, 'demo');
	await replaceOutput(folder, printNotice, async draft => {
		const file = path.join(draft, 'demo.jsonl');
		await writeTrace(file, {header, events: [events]});
		const page = await reportHtml({consoleLog: '', traces: [file], demo: {command, labels}});
		await writeFile(path.join(draft, 'report.html'), page);
	});
	console.log(`Report: ${displayPath(path.join(folder, 'report.html'))}\nTo repeat it: ${command}`);
	return exitStatus.success;
}
