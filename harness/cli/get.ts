/** Implements `--get`. */
import {adaptToKernel} from '../../qemu/initramfs/old-syscalls.js';
import {InputError} from '../errors.js';
import {printableLine} from '../printable.js';
import {exitStatus, exitStatusOf} from '../status.js';
import type {GuestEnvironment} from './guest-environment.js';
import {printNotice} from './print-notice.js';
import type {Session} from './session.js';

/** Copies each path from the guest. Resolves to the exit status, which is a failure if one could not be copied. */
export const fetchRequestedPaths = async (
	{guest, kernel}: Session,
	{guestFiles: {entries: sent}}: GuestEnvironment,
	names: string[] = [],
): Promise<number> => {
	let status: number = exitStatus.success;
	if (names.length === 0) {
		return status;
	}

	const {fetchPath} = await import('../transfer/fetch.js');
	const received = adaptToKernel(sent, kernel.release, kernel.architecture);
	for (const name of names) {
		try {
			const {leftOut, conflicts} = await fetchPath(guest, name, {sent, received, since: performance.timeOrigin});
			if (leftOut.length > 0) {
				printNotice(`Links and special files in ${name} stay in the guest: ${leftOut.slice(0, 10).join(', ')}`);
			}

			for (const {file, keptAs} of conflicts) {
				printNotice(
					printableLine(
						`${file} has changed here or is an input, so it stays. The guest's version is ${keptAs}`,
					),
				);
			}
		} catch (error) {
			if (!(error instanceof InputError)) {
				throw error;
			}

			printNotice(error.message);
			status = exitStatusOf(error);
		}
	}

	return status;
};
