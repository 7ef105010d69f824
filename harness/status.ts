export const exitStatus = {
	success: 0,
	failedTest: 1,
	badInput: 2,
	failedBuildOrBoot: 3,
	timedOut: 124,
	guestDied: 255,
} as const;

// By name, so that starting the command line loads no stage.
const byName: Record<string, number> = {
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
	(error instanceof Error ? byName[error.name] : undefined) ?? exitStatus.failedBuildOrBoot;

/** An expected failure, or one of the system such as a full disk, is told in its own words. A bug gets its stack. */
export const describeError = (error: unknown): string => {
	if (!(error instanceof Error)) {
		return String(error);
	}

	return error.name in byName || 'syscall' in error ? error.message : (error.stack ?? error.message);
};
