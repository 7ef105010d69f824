import {attend} from './attend.js';
import {bringBack, pack} from './luggage.js';
import {kernelFor, withSession, type SessionOptions} from './session.js';

const escape = 'Ctrl-]';

export default async function shell(options: SessionOptions): Promise<number> {
	const luggage = await pack(options, false);
	return withSession(options, await kernelFor(options), luggage, async session => {
		const interactive = process.stdin.isTTY;
		if (interactive) {
			process.stderr.write(`Linux ${session.guest.release}. Leave with exit, or at any time with ${escape}.\n`);
		}

		const {status, reachable} = await attend(session, ['sh'], {
			terminal: interactive ? {term: luggage.term, escape} : undefined,
			collects: options.get !== undefined,
		});
		const fetched = reachable ? await bringBack(session.guest, options.get) : 0;
		return status || fetched;
	});
}
