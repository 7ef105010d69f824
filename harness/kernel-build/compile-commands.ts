/** Tells clangd how the scheduler's files are compiled. It looks for this file in each `build` above a source file. */
import fs from 'node:fs/promises';
import path from 'node:path';
import {split} from 'shlex';

export const compileCommandsFile = 'compile_commands.json';

const folder = 'kernel/sched';

/** The flags that change what the code means. clangd would complain of many of the others, which are gcc's own. */
const isMeaningful = (flag: string): boolean =>
	/^-([IDU]|std=|nostdinc$|m(32|64)$|O\w$|f(short-wchar|unsigned-char|ms-extensions)$)/.test(flag);

/** Returns the compilation database for the user's own tree, from the commands that kbuild has recorded. */
export const compileCommands = async (source: string, objects: string): Promise<string> => {
	const names = await fs.readdir(path.join(objects, folder)).catch(() => []);
	// kbuild ran one folder below the patched copy.
	const inSource = (word: string): string => word.replace(/^(-I)?\.\.(?=\/)/, (_, flag = '') => `${flag}${source}`);
	const entries = [];
	for (const name of names.filter(each => each.endsWith('.o.cmd'))) {
		const record = await fs.readFile(path.join(objects, folder, name), 'utf8');
		const [, command = '', file] = /^\w*cmd_\S+ := (.*) -c -o \S+ (\S+\.c)\b/.exec(record) ?? [];
		if (file !== undefined) {
			const words = split(command);
			const flags = words.filter(
				(word, index) => isMeaningful(word) || [word, words[index - 1]].includes('-include'),
			);
			const [compiler = 'gcc'] = words.filter(word => /(gcc|clang)[^/]*$/.test(word));
			const all = [compiler, ...flags, '-Wall', '-Wno-gnu', '-Wno-pointer-sign', '-c', file].map(word =>
				inSource(word),
			);
			entries.push({directory: objects, file: inSource(file), arguments: all});
		}
	}

	return `${JSON.stringify(entries, undefined, '\t')}\n`;
};
