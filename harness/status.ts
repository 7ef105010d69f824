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

export const exitStatusOf = (error: unknown): number =>
	(error instanceof Error ? statusByErrorName[error.name] : undefined) ?? exitStatus.failedBuildOrBoot;

/** An expected error, or a system error such as a full disk, is shown by its message. A bug gets its stack trace. */
export const describeError = (error: unknown): string => {
	if (!(error instanceof Error)) {
		return String(error);
	}

	return error.name in statusByErrorName || 'syscall' in error ? error.message : (error.stack ?? error.message);
};
