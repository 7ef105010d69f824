import {InputError} from '../errors.js';
import {addMainProgram, isSource} from '../transfer/bring-program.js';
import {runUserCommand, type CommandResult} from './user-command.js';
import {isInBackground} from './job-control.js';
import {fetchRequestedPaths} from './get.js';
import {prepareEnvironment} from './guest-environment.js';
import {splitRunArguments} from './run-arguments.js';
import {kernelFor, withSession, type SessionOptions} from './session.js';

type Options = SessionOptions & {timeout?: number; cflags?: string[]};

export default async function run(options: Options, args: string[]): Promise<number> {
	const {files, rest} = splitRunArguments(args, process.argv.slice(2));
	const compiles = isSource(files[0] ?? '');
	if (options.cflags !== undefined && !compiles) {
		throw new InputError('--cflags is for C files, and none is given.');
	}

	// A host program is checked before the kernel is built, so that a mistake shows at once. C files have to wait,
	// because they are compiled with that kernel's policy number.
	const environment = await prepareEnvironment(options, files.length > 0);
	const hostProgram =
		files.length > 0 && !compiles ? await addMainProgram(environment.guestFiles, files, {}) : undefined;
	const kernel = await kernelFor(options);
	const compileOptions = {cflags: options.cflags, policy: kernel.parameters?.policy};
	const main = compiles ? await addMainProgram(environment.guestFiles, files, compileOptions) : hostProgram;
	process.stderr.write(main?.warnings ? `${main.warnings}\n` : '');

	const command = main === undefined ? rest : [main.program, ...rest];
	return withSession(options, kernel, environment, async session => {
		const onTerminal = [process.stdin, process.stdout, process.stderr].every(stream => stream.isTTY);
		const inputIsForAnotherJob = process.stdin.isTTY && isInBackground();
		const execute = async (): Promise<CommandResult> =>
			runUserCommand(session, command, {
				terminal: onTerminal ? {term: environment.term, escape: 'Ctrl-C'} : undefined,
				takesInput: options.seed === undefined && !inputIsForAnotherJob,
				timeout: options.timeout,
				needsGuestAfterwards: options.trace ?? options.get !== undefined,
			});
		const tracing = options.trace && (await import('./run-trace.js'));
		const {status, reachable} = await (tracing ? tracing.runTraced(session, options.out, execute) : execute());
		const fetched = reachable ? await fetchRequestedPaths(session, environment, options.get) : 0;
		return status || fetched;
	});
}
