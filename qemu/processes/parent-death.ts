// If this process died before setpriv had asked for the signal, none will come, and the command must not start.
const unlessOrphaned = 'test "$PPID" = "$1" && shift && exec "$@"';

/**
 * Wraps a command line so that the host kernel ends it when this process dies, even by SIGKILL, when no exit handler of
 * ours can run. Each step execs the next, so the pid stays the command's.
 */
export const withParentDeathSignal = (command: string[], signal: 'KILL' | 'TERM' = 'KILL'): [string, string[]] => [
	'setpriv',
	['--pdeathsig', signal, '--', '/bin/sh', '-c', unlessOrphaned, 'aufair', `${process.pid}`, ...command],
];
