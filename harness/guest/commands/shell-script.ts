import {supervisor} from '../../../qemu/initramfs/system-files.js';
import type {RunOptions} from './ssh-exec.js';

const quote = (word: string): string => `'${word.replaceAll("'", String.raw`'\''`)}'`;

/** The shell script that starts a command. One that may have to be killed leaves its pid in `pidFile`. */
export const scriptFor = (command: string[], {env = {}, cwd, signal}: RunOptions, pidFile: string): string =>
	[
		...(signal === undefined ? [] : [`echo $$ > ${pidFile}`]),
		...Object.entries(env).map(([name, value]) => `export ${quote(`${name}=${value}`)}`),
		...(cwd === undefined ? [] : [`cd ${quote(cwd)} || exit 126`]),
		`exec ${supervisor} ${command.map(word => quote(word)).join(' ')}`,
	].join('\n');

/** The supervisor leads a process group, from before it starts the command. */
export const killScript = (pidFile: string): string =>
	[`until test -s ${pidFile}; do usleep 10000; done`, `read pid < ${pidFile}`, 'kill -KILL $pid -$pid'].join('\n');
