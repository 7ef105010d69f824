import type {RunOptions} from '../guest/commands/ssh-exec.js';
import {exitStatus} from '../status.js';
import {withInterrupt} from './interrupt.js';
import {printNotice} from './print-notice.js';
import type {Session} from './session.js';
import {withOutput, withStreams, type Terminal} from './terminal.js';

export type UserCommandOptions = {
	terminal: Terminal | undefined;
	/** Whether the command gets our standard input, which is the default. Without input, it gets no terminal either. */
	takesInput?: boolean;
	/** The command's time limit in seconds. */
	timeout?: number;
	/** Whether files or a trace will be fetched from the guest after the command. */
	needsGuestAfterwards: boolean;
};

/** `reachable` says whether files can still be fetched from the guest. */
export type CommandResult = {status: number; reachable: boolean};
type Outcome = {status: number; finished: boolean};

/** Runs the user's command until it ends, runs out of time or is interrupted. */
export const runUserCommand = async (
	session: Session,
	command: string[],
	options: UserCommandOptions,
): Promise<CommandResult> => {
	const {guest, launcher, env, cwd} = session;
	const {terminal, takesInput = true, timeout, needsGuestAfterwards} = options;
	const killer = new AbortController();
	const run = async (streams: RunOptions): Promise<Outcome> => {
		const {status} = await guest.run([...launcher, ...command], {...streams, env, cwd, signal: killer.signal});
		return {status, finished: true};
	};

	const {status, finished} = await withInterrupt(async interrupted => {
		const work = async (streams: RunOptions): Promise<Outcome> =>
			Promise.race([run(streams), interruptOrTimeout(interrupted, timeout)]);
		return takesInput ? withStreams(terminal, work) : withOutput(work);
	});
	if (finished) {
		return {status, reachable: true};
	}

	if (status === exitStatus.timedOut) {
		printNotice(`The command did not end within ${timeout} s.\n${await guest.describeState()}`);
	}

	killer.abort();
	const reachable = needsGuestAfterwards && (await guest.answers());
	if (needsGuestAfterwards && !reachable) {
		printNotice('The guest does not answer, so nothing can be brought back from it.');
	}

	return {status, reachable};
};

const interruptOrTimeout = async (interrupted: AbortSignal, timeout: number | undefined): Promise<Outcome> =>
	new Promise(resolve => {
		interrupted.addEventListener('abort', () =>
			resolve({...(interrupted.reason as {status: number}), finished: false}),
		);
		if (timeout !== undefined) {
			setTimeout(resolve, timeout * 1000, {status: exitStatus.timedOut, finished: false}).unref();
		}
	});
