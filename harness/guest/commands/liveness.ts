import type {Sample} from '../../../qemu/sampling/cpu-samples.js';

/** In seconds of idle time. */
const [askAfter, giveUpAfter] = [3, 15];

/**
 * Whether a guest has become unreachable: it has nothing to do, and still does not answer.
 * A busy guest has an excuse. It is never asked, and so never disturbed.
 */
export const becomesUnreachable = async (
	samples: AsyncIterable<Sample>,
	ping: () => Promise<void>,
): Promise<boolean> => {
	let idleFor = 0;
	let asked = false;
	const answered = (): void => {
		[idleFor, asked] = [0, false];
	};

	for await (const {idle, seconds} of samples) {
		idleFor += idle ? seconds : 0;
		if (idleFor >= askAfter + giveUpAfter) {
			return true;
		}

		if (idleFor >= askAfter && !asked) {
			asked = true;
			ping().then(answered, () => undefined);
		}
	}

	return false;
};

/** Resolves when the guest has had this many seconds. */
export const waitGuestSeconds = async (samples: AsyncIterable<Sample>, limit: number): Promise<void> => {
	let total = 0;
	for await (const {seconds} of samples) {
		total += seconds;
		if (total >= limit) {
			return;
		}
	}
};
