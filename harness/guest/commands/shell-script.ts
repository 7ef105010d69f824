import {supervisor} from '../../../qemu/initramfs/system-files.js';
import type {RunOptions} from './ssh-exec.js';

const quote = (arg: string): string => `'${arg.replaceAll("'", String.raw`'\''`)}'`;

/** Returns the shell script that starts a command. If the command has an abort signal, its pid goes to `pidFile`. */
export const scriptFor = (command: string[], {env = {}, cwd, signal}: RunOptions, pidFile: string): string =>
	[
		...(signal === undefined ? [] : [`echo $$ > ${pidFile}`]),
		...Object.entries(env).map(([name, value]) => `export ${quote(`${name}=${value}`)}`),
		...(cwd === undefined ? [] : [`cd ${quote(cwd)} || exit 126`]),
		`exec ${supervisor} ${command.map(arg => quote(arg)).join(' ')}`,
	].join('\n');

/** Returns the script that kills a command. Its supervisor leads a process group from before it starts the command. */
export const killScript = (pidFile: string): string =>
	[`until test -s ${pidFile}; do usleep 10000; done`, `read pid < ${pidFile}`, 'kill -KILL $pid -$pid'].join('\n');
