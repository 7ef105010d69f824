import fs from 'node:fs';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';

export type SandboxPaths = {
	readable: string[];
	writable: string[];
	/** These folders are hidden even if they lie among the system's files. */
	hidden: string[];
};

const system = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/etc/alternatives', '/etc/ld.so.cache'];

/** Returns the prefix that runs a command without network, seeing only the system's programs and the given folders. */
export const sandboxCommand = ({readable, writable, hidden}: SandboxPaths): string[] => [
	'bwrap',
	...'--unshare-all --die-with-parent --new-session --cap-drop ALL --proc /proc --dev /dev --tmpfs /tmp'.split(' '),
	...system.flatMap(folder => ['--ro-bind-try', folder, folder]),
	...hidden
		.map(folder => fs.realpathSync(folder))
		.filter(folder => folder.startsWith('/usr/'))
		.flatMap(folder => ['--tmpfs', folder]),
	...readable.flatMap(folder => ['--ro-bind', folder, folder]),
	...writable.flatMap(folder => ['--bind', folder, folder]),
	'--chdir',
	'/',
	'--',
];

/** Resolves to the reason why no sandbox can start on this host, or to `undefined` if one can. */
export const sandboxProblem = async (): Promise<string | undefined> => {
	const [program = '', ...args] = sandboxCommand({readable: [], writable: [], hidden: []});
	const {failed, code, stderr} = await runProgram(program, [...args, 'true'], {reject: false}, lookupLimits);
	const reason = code === 'ENOENT' ? "Debian's bubblewrap is not installed" : stderr.split('\n')[0];
	return failed ? reason : undefined;
};
