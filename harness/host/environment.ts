/** Returns the variables of this process whose names match. */
export const inherited = (names: RegExp): Record<string, string> =>
	Object.fromEntries(Object.entries(process.env).filter(([name]) => names.test(name))) as Record<string, string>;

/** These two say where the user's tools and their libraries are. */
export const toolPaths = (): Record<string, string> => inherited(/^(PATH|LD_LIBRARY_PATH)$/);

/**
 * The whole environment of a tool that compiles aufair's own C, or that runs in the sandbox. So nothing that was left
 * in the shell, such as CPATH, changes the result, and no secret reaches a hand-in. ccache only passes the command on.
 */
export const toolEnvironment = (temporaryFolder: string): Record<string, string> => ({
	...toolPaths(),
	// Wrappers expect this name. The sandbox does not have the folder.
	HOME: process.env.HOME || '/',
	LC_ALL: 'C',
	CCACHE_DISABLE: '1',
	TMPDIR: temporaryFolder,
});
