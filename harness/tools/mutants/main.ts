/** npm run mutants [NAME...]: builds kernels with one fault each, and shows which tests catch it. */
import path from 'node:path';
import {applyHook} from '../../../kernel-patch/edits/hook.js';
import {buildVariant} from '../../build/index.js';
import type {Rewrite} from '../../build/pipeline.js';
import {choose} from '../choose.js';
import {withDisplay, type Display} from '../../cli/display.js';
import {runTool} from '../../cli/tool.js';
import {chooseKernel} from '../../guest/kernel.js';
import type {Verdict} from '../../results/results.js';
import {runSuite} from '../../runner/index.js';
import {defaultOut} from '../../system/paths.js';
import {faults, type Fault} from './faults.js';

/** The tests that a fault in one CPU's queue can touch, less the near-copies of each other. */
const match = ['^T1: 3', '^T2: pipe', '^T[34]', '^D[14]', '^D7: fork', '^Replay: (5 |.*one CPU)'];

const rewriteFor =
	(fault: Fault): Rewrite =>
	(files, {line}) => {
		const file = fault.file ?? line.classFile;
		return new Map([...files, [file, applyHook(file, files.get(file) ?? '', fault)]]);
	};

const tryFault = async (fault: Fault, {listener, print}: Display): Promise<boolean> => {
	const out = path.join(defaultOut, 'mutants', fault.name);
	// A fault changes one file, so all of them share the default kernel's objects.
	const {image} = await buildVariant(
		{out, listener},
		{name: JSON.stringify(fault), rewrite: rewriteFor(fault), beside: defaultOut},
	);
	const {results} = await runSuite({
		kernel: await chooseKernel({kernel: image, out}, listener),
		match,
		out,
		listener,
	});
	if (results.abort !== undefined) {
		print(`${fault.title}: no verdict, because the run ended early.\n${results.abort}`);
		return false;
	}

	const failed = results.tests.filter(({status}) => status === 'failed');
	const outside = failed.filter(({rule}) => rule !== 'Replay');
	const replayed = failed.flatMap(({message = ''}) => /^(\w+) is broken/.exec(message)?.[1] ?? []);
	print(`${fault.title}: ${failed.length === 0 ? 'NOT CAUGHT' : 'caught'}`);
	print(`  from outside: ${describe(outside)}`);
	print(`  by replay: ${[...new Set(replayed)].join(', ') || 'no'}`);
	return failed.length > 0;
};

const describe = (failed: Verdict[]): string =>
	failed[0] === undefined
		? 'no'
		: `${[...new Set(failed.map(({rule}) => rule))].join(', ')}, first by "${failed[0].title}"`;

await runTool(async names =>
	withDisplay(async display => {
		const chosen = choose(
			'fault',
			names,
			faults.map(({name}) => name),
		);
		const outcomes = [];
		for (const fault of faults.filter(({name}) => chosen.includes(name))) {
			outcomes.push(await tryFault(fault, display));
		}

		display.print(`${outcomes.filter(Boolean).length} of ${outcomes.length} faults caught`);
		return outcomes.every(Boolean) ? 0 : 1;
	}),
);
