import {setTimeout as delay} from 'node:timers/promises';
import {execa} from 'execa';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {changeTracker} from '../kernel-build/change-tracker.js';
import type {KernelChoice} from '../guest/kernel/choose.js';

const pollMilliseconds = 300;

/**
 * Implements `aufair test --watch`. Each run is a new process, so that it also loads templates that were just edited. A
 * change to a file interrupts the run in progress.
 */
export const watch = async (choice: KernelChoice): Promise<never> => {
	const [launcher = '', ...args] = process.argv.slice(1).filter(arg => arg !== '--watch');
	const hasChanged = await changeTracker(choice);
	for (;;) {
		const round = execa(...withParentDeathSignal([process.execPath, launcher, ...args, '--failed-first'], 'TERM'), {
			stdio: ['ignore', 'inherit', 'inherit'],
			reject: false,
			cleanup: false,
		});
		let isStale = false;
		const ended = round.then(() => isStale || console.log('\nWaiting for a change. Leave with Ctrl-C.'));
		while (!hasChanged()) {
			await delay(pollMilliseconds);
		}

		isStale = true;
		round.kill('SIGINT');
		// Editors and linkers write in several steps, so wait until the changes have stopped.
		do {
			await delay(pollMilliseconds);
		} while (hasChanged());

		await ended;
		console.log('\nSomething has changed. Testing again.\n');
	}
};
