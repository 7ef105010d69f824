import {createReadStream} from 'node:fs';
import {readFile} from 'node:fs/promises';
import {createRequire} from 'node:module';
import path from 'node:path';
import {buffer} from 'node:stream/consumers';
import {createGzip} from 'node:zlib';
import {build} from 'esbuild';
import {packagePath} from '../host/paths.js';
import type {Span} from '../trace/spans.js';
import type {CheckPageData, PageData} from './page/data.js';
import type {Results} from '../results/results.js';

/** The page shows at most this much of a trace file: some 700,000 events. */
const maxTraceBytes = 64 * 1024 * 1024;

const maxSwitches = 200_000;

type Contents = Pick<PageData, 'consoleLog' | 'demo'> & {
	results?: Results;
	traces: string[];
	switches?: {cpus: number; spans: Span[]};
};

/** Returns the page of a run of the suite, or of traces. */
export const reportHtml = async ({results, traces, switches, ...rest}: Contents): Promise<string> =>
	pageHtml('main', {
		...rest,
		results,
		switches: switches && {...switches, spans: switches.spans.slice(0, maxSwitches), total: switches.spans.length},
		traces: await Promise.all(traces.map(async file => packTrace(file))),
	});

export const checkHtml = async (data: CheckPageData): Promise<string> => pageHtml('check', data);

/**
 * Fills page.html with the sections and the script of that name. The page holds its style, chart library and data too,
 * and so needs no network.
 */
const pageHtml = async (name: 'main' | 'check', data: PageData | CheckPageData): Promise<string> => {
	const parts: Record<string, string> = {
		sections: await readFile(packagePath('harness/report/page', `${name}.html`), 'utf8'),
		style: await readFile(packagePath('harness/report/page/style.css'), 'utf8'),
		// With every "<" escaped, no task name or console line can end the element.
		data: JSON.stringify(data).replaceAll('<', String.raw`\u003c`),
		library: await readFile(createRequire(import.meta.url).resolve('echarts/dist/echarts.min.js'), 'utf8'),
		script: await bundle(`${name}.js`),
	};
	const template = await readFile(packagePath('harness/report/page/page.html'), 'utf8');
	return template.replaceAll(/\/\* (\w+) \*\//g, (_, part: string) => parts[part] ?? '');
};

const packTrace = async (file: string): Promise<PageData['traces'][number]> => ({
	name: path.parse(file).name,
	packed: (await buffer(createReadStream(file, {end: maxTraceBytes - 1}).pipe(createGzip({level: 3})))).toString(
		'base64',
	),
});

const bundle = async (script: string): Promise<string> => {
	const {outputFiles} = await build({
		entryPoints: [packagePath('dist/harness/report/page', script)],
		bundle: true,
		minify: true,
		write: false,
		format: 'iife',
	});
	return outputFiles[0]?.text ?? '';
};
