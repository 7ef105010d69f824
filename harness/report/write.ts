import {appendFile, writeFile} from 'node:fs/promises';
import path from 'node:path';
import {readIfPresent} from '../host/files.js';
import {reportHtml} from './html.js';
import {junitXml} from './junit.js';
import type {Results} from '../results/results.js';

/** Completes a results folder that already has the run's traces and console log. */
export const writeResults = async (folder: string, results: Results): Promise<void> => {
	const file = (name: string): string => path.join(folder, name);
	const traces = [...new Set(results.tests.flatMap(({trace}) => trace ?? []))].map(name => file(name));
	await appendFile(
		file('console.log'),
		results.abort === undefined ? '' : `== The run ended early ==\n${results.abort}\n`,
	);
	const consoleLog = (await readIfPresent(file('console.log'))) ?? '';
	await Promise.all([
		writeFile(file('results.json'), `${JSON.stringify(results)}\n`),
		writeFile(file('junit.xml'), junitXml(results)),
		reportHtml({results, consoleLog, traces}).then(async html => writeFile(file('report.html'), html)),
	]);
};
