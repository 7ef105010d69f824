import {mkdtempSync, rmSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {lookupLimits, runProgram} from '../../qemu/processes/subprocess.js';
import {findTool, requirementsOf, toolPrefix} from './requirements.js';

const compiling = ['-x', 'c', '-', '-o'];

/** A little real work for each tool that can be installed and still not work. */
const smokeTests = (architecture: Architecture, folder: string): Record<string, string[]> => ({
	'musl-gcc': ['-static', ...compiling, path.join(folder, 'guest')],
	[`${toolPrefix(architecture)}gcc`]: ['-c', ...compiling, path.join(folder, 'kernel')],
	gcc: [...compiling, path.join(folder, 'host')],
	[architecture.qemu.program]: ['-device', 'virtio-net-pci,help'],
	busybox: ['sh', '-c', 'true'],
	dropbear: ['-V'],
});

/** The tools that fail their trial, each with the first thing that it said. */
export const brokenTools = async (architecture: Architecture): Promise<Map<string, string>> => {
	const folder = mkdtempSync(path.join(os.tmpdir(), 'aufair-doctor-'));
	const needed = new Set(requirementsOf(architecture).map(({name}) => name));
	const broken = new Map<string, string>();
	const attempt = async ([name, words]: [string, string[]]): Promise<void> => {
		const tool = needed.has(name) ? findTool(name) : undefined;
		try {
			await (tool && runProgram(tool, words, {input: 'int main(void) { return 0; }\n'}, lookupLimits));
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
