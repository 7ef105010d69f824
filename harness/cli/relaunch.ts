import {constants} from 'node:os';
import {execa} from 'execa';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';

/** Runs this same command in a new Node.js, which takes such an option only as it starts. Resolves to its status. */
export const relaunchWith = async (option: string): Promise<number> => {
	const child = execa(...withParentDeathSignal([process.execPath, ...process.execArgv, ...process.argv.slice(1)]), {
		// This way, the option also reaches ava.
		env: {NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${option}`},
		stdio: 'inherit',
		forceKillAfterDelay: false,
		reject: false,
	});
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
		process.on(signal, () => child.kill(signal));
	}

	const {exitCode, signal} = await child;
	return exitCode ?? 128 + constants.signals[signal ?? 'SIGKILL'];
};
