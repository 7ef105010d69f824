/**
 * A command line that the host kernel ends when this process dies, even by SIGKILL,
 * when no exit handler of ours can run. setpriv execs the command, so the pid stays the command's.
 */
export const tether = (command: string[], signal: 'KILL' | 'TERM' = 'KILL'): [string, string[]] => [
	'setpriv',
	['--pdeathsig', signal, '--', ...command],
];
