import {mkdtempSync, rmSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';
import {findTool, requirementsOf, toolPrefix} from './requirements.js';

const compileStdin = ['-x', 'c', '-', '-o'];

/** Returns the arguments of a smoke test for each tool that can be installed and still not work. */
const smokeTests = (architecture: Architecture, folder: string): Record<string, string[]> => ({
	'musl-gcc': ['-static', ...compileStdin, path.join(folder, 'guest')],
	[`${toolPrefix(architecture)}gcc`]: ['-c', ...compileStdin, path.join(folder, 'kernel')],
	gcc: [...compileStdin, path.join(folder, 'host')],
	[architecture.qemu.program]: ['-device', 'virtio-net-pci,help'],
	busybox: ['sh', '-c', 'true'],
	dropbear: ['-V'],
});

/** Resolves to the tools that fail their smoke test, each with the first line of its error. */
export const brokenTools = async (architecture: Architecture): Promise<Map<string, string>> => {
	const folder = mkdtempSync(path.join(os.tmpdir(), 'aufair-doctor-'));
	const needed = new Set(requirementsOf(architecture).map(({name}) => name));
	const broken = new Map<string, string>();
	const attempt = async ([name, args]: [string, string[]]): Promise<void> => {
		const tool = needed.has(name) ? findTool(name) : undefined;
		try {
			await (tool && runProgram(tool, args, {input: 'int main(void) { return 0; }\n'}, lookupLimits));
		} catch (error) {
			const {stderr, message} = error as Error & {stderr?: string};
			broken.set(name, (stderr || message).split('\n')[0] ?? '');
		}
	};

	await Promise.all(Object.entries(smokeTests(architecture, folder)).map(attempt)).finally(() =>
		rmSync(folder, {recursive: true}),
	);
	return broken;
};
