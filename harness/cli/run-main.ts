import {constants} from 'node:os';
import {CommanderError} from 'commander';
import {describeError, exitStatus, exitStatusOf} from '../status.js';
import {exitOnSignals} from './interrupt.js';

/** Runs the body of a command-line program, and turns its result or its error into the exit status. */
export const runMain = async (body: (args: string[]) => Promise<number>): Promise<void> => {
	exitOnSignals();
	process.stdout.on('error', (error: NodeJS.ErrnoException) => {
		// EPIPE is normal, as in `aufair patch ... | head`.
		if (error.code !== 'EPIPE') {
			process.stderr.write(`aufair: cannot write to standard output: ${error.message}\n`);
		}

		process.exit(error.code === 'EPIPE' ? 128 + constants.signals.SIGPIPE : exitStatus.failedBuildOrBoot);
	});

	try {
		process.exitCode = await body(process.argv.slice(2));
	} catch (error) {
		if (error instanceof CommanderError) {
			process.exitCode = error.exitCode === 0 ? exitStatus.success : exitStatus.badInput;
		} else {
			process.stderr.write(`aufair: ${describeError(error)}\n`);
			process.exitCode = exitStatusOf(error);
		}
	}
};
