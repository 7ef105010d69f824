import {runUserCommand} from './user-command.js';
import {fetchRequestedPaths} from './get.js';
import {prepareEnvironment} from './guest-environment.js';
import {kernelFor, withSession, type SessionOptions} from './session.js';

const escape = 'Ctrl-]';

export default async function shell(options: SessionOptions): Promise<number> {
	const environment = await prepareEnvironment(options, false);
	return withSession(options, await kernelFor(options), environment, async session => {
		const interactive = process.stdin.isTTY;
		if (interactive) {
			process.stderr.write(`Linux ${session.guest.release}. Leave with exit, or at any time with ${escape}.\n`);
		}

		const {status, reachable} = await runUserCommand(session, ['sh'], {
			terminal: interactive ? {term: environment.term, escape} : undefined,
			needsGuestAfterwards: options.get !== undefined,
		});
		const fetched = reachable ? await fetchRequestedPaths(session, environment, options.get) : 0;
		return status || fetched;
	});
}
