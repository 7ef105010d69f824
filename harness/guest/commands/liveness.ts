import type {Sample} from '../../../qemu/sampling/cpu-samples.js';

/** An idle guest is pinged after the first number of seconds, and counts as lost after the second number more. */
const [pingAfter, giveUpAfter] = [3, 15];

/**
 * Resolves to `true` if the guest is idle and still does not answer a ping, or to `false` when the samples end. A busy
 * guest may be slow to answer. It is never pinged, and so never disturbed.
 */
export const becomesUnreachable = async (
	samples: AsyncIterable<Sample>,
	ping: () => Promise<void>,
): Promise<boolean> => {
	let idleFor = 0;
	let pinged = false;
	const answered = (): void => {
		[idleFor, pinged] = [0, false];
	};

	for await (const {idle, seconds} of samples) {
		idleFor += idle ? seconds : 0;
		if (idleFor >= pingAfter + giveUpAfter) {
			return true;
		}

		if (idleFor >= pingAfter && !pinged) {
			pinged = true;
			ping().then(answered, () => undefined);
		}
	}

	return false;
};

/** Resolves when the samples add up to `limit` seconds. Time in which the host starved QEMU does not count. */
export const waitGuestSeconds = async (samples: AsyncIterable<Sample>, limit: number): Promise<void> => {
	let total = 0;
	for await (const {seconds} of samples) {
		total += seconds;
		if (total >= limit) {
			return;
		}
	}
};
