import type {RunOptions} from '../guest/execute.js';
import {withSession, type SessionOptions} from './session.js';

export default async function shell(options: SessionOptions): Promise<number> {
	const {stdin, stdout, stderr} = process;
	const terminal: RunOptions = {
		terminal: {term: process.env.TERM ?? 'vt100', rows: stdout.rows, cols: stdout.columns},
		onTerminal: resize => stdout.on('resize', () => resize(stdout.rows, stdout.columns)),
	};
	return withSession(options, {}, async ({guest, env, launcher}) => {
		const interactive = stdin.isTTY;
		if (interactive) {
			stderr.write(`Linux ${guest.release}. Leave with exit or Ctrl-D.\n`);
			stdin.setRawMode(true);
		}

		try {
			return (
				await guest.run([...launcher, 'sh'], {env, stdin, stdout, stderr, ...(interactive ? terminal : {})})
			).status;
		} finally {
			if (interactive) {
				stdin.setRawMode(false);
			}

			stdin.destroy();
		}
	});
}
