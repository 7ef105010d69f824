import path from 'node:path';
import {standardFiles} from '../guest/files/standard-files.js';
import {parametersOf, type Kernel} from '../guest/kernel/choose.js';
import type {Listener} from '../events.js';
import type {Settings} from '../test-case/settings.js';
import {withAbort} from '../results/abort.js';
import type {KernelFault, SuiteEvent} from '../results/events.js';
import type {Results, Verdict} from '../results/results.js';
import {writeResults} from '../report/write.js';
import {withScratchFolder} from '../host/folders.js';
import {displayPath} from '../host/paths.js';
import {runAva} from './ava.js';
import {commandFor, defaultStress} from './repeat-command.js';
import {replaceOutput} from '../host/output-folder.js';
import {describeKernel} from './describe-kernel.js';
import {planOf} from './plan.js';

export type SuiteOptions = Partial<Omit<Settings, 'image' | 'parameters' | 'results' | 'shown'>> & {
	kernel: Kernel;
	/** The output folder. The results are written to `<out>/results`. */
	out: string;
	/** The verdicts of `aufair check`, which count with those of the guest. */
	checks?: Verdict[];
	listener: Listener;
	onEvent?: (event: SuiteEvent) => void;
	/** Ends the run early, with the results so far. Its reason is an `Abort`. */
	signal?: AbortSignal;
};

/** `status` is the exit status for the command. `fault` is set if the kernel itself ended the run early. */
export type SuiteOutcome = {results: Results; status: number; folder: string; fault?: KernelFault};

/** Runs the guest suite on a kernel, and writes the results. */
export const runSuite = async (options: SuiteOptions): Promise<SuiteOutcome> => {
	const {
		kernel,
		listener,
		rules = false,
		match = [],
		append = '',
		qemu = [],
		repeat = 1,
		stress = defaultStress,
		seed = Math.floor(Math.random() * 1e6),
	} = options;
	const chosen = {
		image: kernel.image,
		parameters: parametersOf(kernel),
		rules,
		match,
		append,
		qemu,
		// A seed cannot make a run over ssh repeat, so --seed overrides --ssh.
		ssh: options.ssh === true && options.seed === undefined,
		repeat,
		stress,
		seed,
		shown: {image: displayPath(kernel.image), out: options.out},
		concurrency: options.concurrency,
		first: options.first,
	};
	const total = planOf(chosen).length;
	const folder = path.join(options.out, 'results');
	const way = chosen.ssh ? ', over ssh' : '';
	listener({type: 'stage', title: `Running ${total} test${total === 1 ? '' : 's'} on Linux ${kernel.release}${way}`});
	await standardFiles(kernel.architecture);

	const note = (text: string): void => listener({type: 'note', text});
	return replaceOutput(folder, note, async draft => {
		const started = new Date();
		let done = 0;
		const onEvent = (event: SuiteEvent): void => {
			done += event.type === 'verdict' ? 1 : 0;
			options.onEvent?.(event);
			if (event.type === 'start') {
				listener({type: 'progress', detail: `${done}/${total}, ${event.title}`});
			} else if (event.type === 'note') {
				listener(event);
			}
		};

		const {
			verdicts: inGuest,
			tick,
			abort,
		} = await withScratchFolder(async scratch =>
			runAva({...chosen, results: draft}, {scratch, onEvent, signal: options.signal}),
		);
		const verdicts = [...(options.checks ?? []), ...inGuest];
		const results: Results = {
			format: 'aufair-results',
			version: 1,
			command: commandFor(chosen),
			started: started.toISOString(),
			seconds: (Date.now() - started.getTime()) / 1000,
			...(await describeKernel(kernel, tick)),
			abort: abort?.message,
			readings: Object.assign({}, ...verdicts.map(({readings}) => readings)) as Results['readings'],
			tests: withAbort(verdicts, abort?.message),
		};
		await writeResults(draft, results);
		const status = abort?.status ?? (verdicts.some(verdict => verdict.status === 'failed') ? 1 : 0);
		return {results, folder, status, fault: abort?.fault};
	});
};
