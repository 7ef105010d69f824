import {mkdtempSync, rmSync} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import {execa} from 'execa';
import type {Architecture} from '../../qemu/architectures/architecture.js';
import {findTool, requirementsOf, toolPrefix} from './requirements.js';

const compiling = ['-x', 'c', '-', '-o'];

/** A little real work for each tool that can be installed and still not work. */
const trials = (architecture: Architecture, folder: string): Record<string, string[]> => ({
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
		const result = tool && (await execa(tool, words, {input: 'int main(void) { return 0; }\n', reject: false}));
		if (result && result.exitCode !== 0) {
			broken.set(name, (result.stderr || `${result.shortMessage}`).split('\n')[0] ?? '');
		}
	};

	await Promise.all(Object.entries(trials(architecture, folder)).map(attempt)).finally(() =>
		rmSync(folder, {recursive: true}),
	);
	return broken;
};
