/** An option or a file of the user's cannot be used. Exit status 2. */
export class InputError extends Error {
	override name = 'InputError';
}

/** The kernel or a guest program did not build, or a tool for that is missing. Exit status 3. */
export class BuildError extends Error {
	override name = 'BuildError';
}

/** This host cannot do the job. The message names the cause and its cure. */
export class HostError extends BuildError {}

/** Formats a failure: its cause, the command that failed in a form that can be pasted, and that command's output. */
export const explain = (cause: string, command: string, output: string): string =>
	[cause, `  $ ${command}`, output.trimEnd()].filter(Boolean).join('\n\n');

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
