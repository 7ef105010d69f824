import {InputError} from '../errors.js';
import {addMain, isSource} from '../transfer/bring.js';
import {attend, type Ending} from './attend.js';
import {isInBackground} from './job-control.js';
import {bringBack, pack} from './luggage.js';
import {splitWords} from './run-words.js';
import {kernelFor, withSession, type SessionOptions} from './session.js';

type Options = SessionOptions & {timeout?: number; cflags?: string[]};

export default async function run(options: Options, words: string[]): Promise<number> {
	const {files, rest} = splitWords(words, process.argv.slice(2));
	const compiles = isSource(files[0] ?? '');
	if (options.cflags !== undefined && !compiles) {
		throw new InputError('--cflags is for C files, and none is given.');
	}

	// A program is checked before a kernel is built for it. Only C files have to wait, for the policy's number.
	const luggage = await pack(options, files.length > 0);
	const early = files.length > 0 && !compiles ? await addMain(luggage.cargo, files, {}) : undefined;
	const kernel = await kernelFor(options);
	const compiling = {cflags: options.cflags, policy: kernel.parameters?.policy};
	const main = compiles ? await addMain(luggage.cargo, files, compiling) : early;
	process.stderr.write(main?.warnings ? `${main.warnings}\n` : '');

	const command = main === undefined ? rest : [main.program, ...rest];
	return withSession(options, kernel, luggage, async session => {
		const onTerminal = [process.stdin, process.stdout, process.stderr].every(stream => stream.isTTY);
		const inputIsForAnotherJob = process.stdin.isTTY && isInBackground();
		const execute = async (): Promise<Ending> =>
			attend(session, command, {
				terminal: onTerminal ? {term: luggage.term, escape: 'Ctrl-C'} : undefined,
				takesInput: options.seed === undefined && !inputIsForAnotherJob,
				timeout: options.timeout,
				collects: options.trace ?? options.get !== undefined,
			});
		const tracing = options.trace && (await import('./run-trace.js'));
		const {status, reachable} = await (tracing ? tracing.traced(session, options.out, execute) : execute());
		const fetched = reachable ? await bringBack(session.guest, options.get) : 0;
		return status || fetched;
	});
}
