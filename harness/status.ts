import {messageOf} from './errors.js';

export const exitStatus = {
	success: 0,
	failedTest: 1,
	badInput: 2,
	failedBuildOrBoot: 3,
	notChecked: 4,
	timedOut: 124,
	guestDied: 255,
} as const;

// Errors are matched by name and not by class, so that starting the command line imports none of the stages.
const statusByErrorName: Record<string, number> = {
	InputError: exitStatus.badInput,
	PatchError: exitStatus.badInput,
	ImageError: exitStatus.badInput,
	BuildError: exitStatus.failedBuildOrBoot,
	BootError: exitStatus.failedBuildOrBoot,
	NoAnswer: exitStatus.failedBuildOrBoot,
	TimedOut: exitStatus.timedOut,
	GuestDied: exitStatus.guestDied,
};

/** A write that fails with one of these is the disk's fault, whichever file the user named. */
const diskFaults = ['ENOSPC', 'EDQUOT', 'EFBIG', 'EIO', 'EROFS'];

export const exitStatusOf = (error: unknown): number => {
	if (!(error instanceof Error) || diskFaults.includes((error.cause as NodeJS.ErrnoException)?.code ?? '')) {
		return exitStatus.failedBuildOrBoot;
	}

	return statusByErrorName[error.name] ?? exitStatus.failedBuildOrBoot;
};

/** Whether this is one of our errors, or a system error such as a full disk. Any other is a bug. */
export const isExpected = (error: unknown): boolean =>
	error instanceof Error && (error.name in statusByErrorName || 'syscall' in error);

/** An expected error is shown by its message, and a bug with its stack trace. */
export const describeError = (error: unknown): string =>
	error instanceof Error && !isExpected(error) ? (error.stack ?? error.message) : messageOf(error);
