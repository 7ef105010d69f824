import fs from 'node:fs';
import path from 'node:path';
import {quote} from 'shlex';
import {findTool} from '../../host/requirements.js';

/**
 * An environment in which QEMU is wrapped by a shell script. `script` runs first, and sees QEMU's arguments in "$@".
 */
export const withQemuScript = (folder, script) => {
	const program = 'qemu-system-x86_64';
	const text = `#!/bin/sh\n${script}\nexec ${quote(findTool(program))} "$@"\n`;
	fs.writeFileSync(path.join(folder, program), text, {mode: 0o755});
	return {PATH: `${folder}:${process.env.PATH}`};
};
