import fs from 'node:fs';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';

export type SandboxPaths = {
	readable: string[];
	writable: string[];
	/** Kept out of sight, should they lie among the system's files. */ hidden: string[];
};

const system = ['/usr', '/bin', '/sbin', '/lib', '/lib32', '/lib64', '/etc/alternatives', '/etc/ld.so.cache'];

/** What goes before a command, so that it has no network, and sees only the system's programs and the folders given. */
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

/** Why no sandbox can start here, if none can. */
export const sandboxProblem = async (): Promise<string | undefined> => {
	const [program = '', ...words] = sandboxCommand({readable: [], writable: [], hidden: []});
	const {failed, code, stderr} = await runProgram(program, [...words, 'true'], {reject: false}, lookupLimits);
	const said = code === 'ENOENT' ? "Debian's bubblewrap is not installed" : stderr.split('\n')[0];
	return failed ? said : undefined;
};
