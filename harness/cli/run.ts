import {InputError} from '../errors.js';
import {bringProgram} from '../guest/host-program.js';
import {withSession, type SessionOptions} from './session.js';

type Options = SessionOptions & {trace?: true; timeout?: number};

export default async function run(options: Options, words: string[]): Promise<number> {
	// The parser drops "--", and only its place tells a guest command from a host file.
	const dashes = process.argv.indexOf('--');
	const isCommand = dashes !== -1 && process.argv.length - dashes - 1 === words.length;
	const [first, ...rest] = words;
	if (first === undefined) {
		throw new InputError('Nothing to run. Give `-- COMMAND` for a guest command, or a C file or host program.');
	}

	const {program, files, warnings} = isCommand
		? {program: first, files: {}, warnings: ''}
		: await bringProgram(first);
	process.stderr.write(warnings === '' ? '' : `${warnings}\n`);
	return withSession(options, files, async session => {
		const execute = async (): Promise<number> => {
			const {stdin, stdout, stderr} = process;
			const result = await session.guest
				.run([...session.launcher, program, ...rest], {
					env: session.env,
					timeout: options.timeout,
					stdin,
					stdout,
					stderr,
				})
				.finally(() => stdin.destroy());
			return result.status;
		};

		return options.trace ? (await import('./run-trace.js')).traced(session, options, execute) : execute();
	});
}
