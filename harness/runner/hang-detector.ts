import {isDeepStrictEqual} from 'node:util';
import {MachineError} from '../../qemu/errors.js';
import type {Guest} from '../guest/commands/guest.js';

/** A test's guest has stopped getting anywhere. */
export class Hung extends MachineError {
	override name = 'Hung';
}

/** In seconds that the guest has had, so that a slow host is not taken for a hang. */
export type HangLimits = {
	/** For all CPUs to be idle, in all. */
	idle: number;
	/** Before a busy and silent guest is asked whether it lives. That disturbs it a little, and unrepeatably. */
	silent: number;
	total: number;
	/** By the clock of a seeded guest, which skips idle time. */
	guestClock: number;
	/** How many times longer than usual the guest takes to get anything done. */
	slowness: number;
};

/** No program of the exercise's tests waits for more than a few seconds, and none keeps the ssh server from the CPU. */
export const exerciseHangLimits: HangLimits = {idle: 10, silent: 9, total: 240, guestClock: 400, slowness: 1};
export const otherHangLimits: HangLimits = {idle: 60, silent: Infinity, total: 600, guestClock: 2000, slowness: 1};

/** No test stays out of user mode for this long. */
const inKernel = 6;

/** Runs `work`, and rejects with what the guest is doing if that hangs meanwhile. */
export const withHangDetection = async <T>(guest: Guest, limits: HangLimits, work: Promise<T>): Promise<T> => {
	const done = new AbortController();
	const alarm = async (): Promise<T> => {
		const finding = await findHang(guest, limits, done.signal);
		if (finding === undefined) {
			return work;
		}

		const diagnosis = await guest.diagnose(finding.text, finding.answers).catch(() => undefined);
		// It has died meanwhile, and the work says why.
		return diagnosis === undefined ? work : Promise.reject(new Hung(diagnosis));
	};

	return Promise.race([work, alarm()]).finally(() => done.abort());
};

const findHang = async (
	guest: Guest,
	limits: HangLimits,
	signal: AbortSignal,
): Promise<{text: string; answers: boolean} | undefined> => {
	let [idle, silent, stuck, total] = [0, 0, 0, 0];
	let {progress} = guest;
	for await (const sample of guest.samples(signal)) {
		const hasSpoken = !isDeepStrictEqual(guest.progress, progress);
		({progress} = guest);
		const isStuck = !sample.idle && sample.cpus.every(({mode}) => mode !== 'user');
		idle += sample.idle ? sample.seconds : 0;
		const seconds = sample.seconds / limits.slowness;
		stuck = isStuck && !hasSpoken ? stuck + seconds : 0;
		silent = hasSpoken ? 0 : silent + seconds;
		total += seconds;
		const isOver = idle > limits.idle || total > limits.total || progress.seconds > limits.guestClock;
		if (isOver || silent > limits.silent || stuck > inKernel) {
			// A real-time task in user code lets the ssh server run only once in a guest's second.
			const answers = await guest.answers(limits.slowness * (stuck > inKernel ? 1 : 2));
			if (!answers || isOver) {
				return {text: answers ? 'The kernel lives, but the test gets nowhere.' : 'The guest hangs.', answers};
			}

			[silent, stuck] = [0, 0];
		}
	}

	return undefined;
};
