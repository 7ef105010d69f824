import {setTimeout as delay} from 'node:timers/promises';
import {execa} from 'execa';
import {withParentDeathSignal} from '../../qemu/processes/parent-death.js';
import {changeTracker} from '../kernel-build/change-tracker.js';
import type {KernelChoice} from '../guest/kernel/choose.js';

const interval = 300;

/**
 * `aufair test --watch`. Each round is a process of its own, so that it also has the templates as they were just saved.
 * A save ends the round that is running.
 */
export const watch = async (choice: KernelChoice): Promise<never> => {
	const [launcher = '', ...words] = process.argv.slice(1).filter(word => word !== '--watch');
	const hasChanged = await changeTracker(choice);
	for (;;) {
		const round = execa(
			...withParentDeathSignal([process.execPath, launcher, ...words, '--failed-first'], 'TERM'),
			{stdio: ['ignore', 'inherit', 'inherit'], reject: false, cleanup: false},
		);
		let isStale = false;
		const ended = round.then(() => isStale || console.log('\nWaiting for a change. Leave with Ctrl-C.'));
		while (!hasChanged()) {
			await delay(interval);
		}

		isStale = true;
		round.kill('SIGINT');
		// An editor or a linker writes in several steps.
		do {
			await delay(interval);
		} while (hasChanged());

		await ended;
		console.log('\nSomething has changed. Testing again.\n');
	}
};
