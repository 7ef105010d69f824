import {isDeepStrictEqual} from 'node:util';
import {MachineError} from '../../qemu/errors.js';
import type {Guest} from '../guest/commands/guest.js';

/** A test's guest has stopped making progress. */
export class Hung extends MachineError {
	override name = 'Hung';
}

/**
 * The limits are in seconds that the host has given the guest, so that a slow host is not mistaken for a hang. They
 * hold for each program of a test, because a comparison may run any number of programs.
 */
export type HangLimits = {
	/** The total time for which all CPUs may be idle. */
	idle: number;
	/**
	 * How long a busy guest may show no progress before it is asked whether it is alive. Asking disturbs the guest a
	 * little, and in a way that a seed does not reproduce.
	 */
	silent: number;
	/** The time that the program may take. */
	total: number;
	/** The time that the program may take by a seeded guest's own clock, which skips idle time. */
	guestClock: number;
	/** How many times slower than usual the guest is. */
	slowness: number;
};

/**
 * No program of the exercise's tests waits for more than a few seconds, and none keeps the ssh server from the CPU.
 * The longest takes about 6 s.
 */
export const exerciseHangLimits: HangLimits = {idle: 10, silent: 9, total: 45, guestClock: 400, slowness: 1};
export const otherHangLimits: HangLimits = {idle: 60, silent: Infinity, total: 600, guestClock: 2000, slowness: 1};

/** No test stays out of user mode for this long. */
const maxKernelSeconds = 6;

/** Adds up the seconds that a test has taken. */
export type Stopwatch = {seconds: number};

/** Waits for `work`. If the guest hangs meanwhile, rejects with a description of what the guest is doing. */
export const withHangDetection = async <T>(
	guest: Guest,
	limits: HangLimits,
	work: Promise<T>,
	used: Stopwatch = {seconds: 0},
): Promise<T> => {
	const done = new AbortController();
	const rejectOnHang = async (): Promise<T> => {
		const finding = await findHang(guest, limits, used, done.signal);
		if (finding === undefined) {
			return work;
		}

		const diagnosis = await guest.diagnose(finding.text, finding.answers).catch(() => undefined);
		// Without a diagnosis, the guest has died in the meantime, and `work` rejects with the reason.
		return diagnosis === undefined ? work : Promise.reject(new Hung(diagnosis));
	};

	return Promise.race([work, rejectOnHang()]).finally(() => done.abort());
};

const findHang = async (
	guest: Guest,
	limits: HangLimits,
	used: Stopwatch,
	signal: AbortSignal,
): Promise<{text: string; answers: boolean} | undefined> => {
	let [idle, silent, stuck, inCommand] = [0, 0, 0, 0];
	let {progress} = guest;
	let atStart = progress;
	for await (const sample of guest.samples(signal)) {
		if (guest.progress.commands !== atStart.commands) {
			[idle, inCommand, atStart] = [0, 0, guest.progress];
		}

		const hasProgressed = !isDeepStrictEqual(guest.progress, progress);
		({progress} = guest);
		const isStuck = !sample.idle && sample.cpus.every(({mode}) => mode !== 'user');
		idle += sample.idle ? sample.seconds : 0;
		const seconds = sample.seconds / limits.slowness;
		stuck = isStuck && !hasProgressed ? stuck + seconds : 0;
		silent = hasProgressed ? 0 : silent + seconds;
		inCommand += seconds;
		used.seconds += seconds;
		const guestSeconds = progress.seconds - atStart.seconds;
		const isOver = idle > limits.idle || inCommand > limits.total || guestSeconds > limits.guestClock;
		if (isOver || silent > limits.silent || stuck > maxKernelSeconds) {
			// A real-time task that spins in user mode lets the ssh server run only once per second of guest time.
			const answers = await guest.answers(limits.slowness * (stuck > maxKernelSeconds ? 1 : 2));
			if (!answers || isOver) {
				return {text: answers ? 'The kernel lives, but the test gets nowhere.' : 'The guest hangs.', answers};
			}

			[silent, stuck] = [0, 0];
		}
	}

	return undefined;
};
