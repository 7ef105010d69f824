/** Tells a name that the kernel has, and the stand-ins lack, from one that is misspelt. */
import fs from 'node:fs';
import path from 'node:path';
import {readTree} from '../../kernel-patch/source/tree.js';
import {cachePath} from '../host/paths.js';
import type {Solution} from './solution.js';

export type UnknownName = {name: string; kind: 'function' | 'variable' | 'type' | 'member'};

const headerFolders = [
	'include/linux',
	'include/asm-generic',
	'include/vdso',
	'include/uapi/linux',
	'arch/x86/include',
];

/** On 2.6.34, the run queue is declared in a C file. */
const schedulerFiles = ['include/linux/sched.h', 'kernel/sched/sched.h', 'kernel/sched.c'];

/** Resolves to `undefined` if no source of the solution's kernel line is at hand. */
export const kernelHas = async ({name, kind}: UnknownName, solution: Solution): Promise<boolean | undefined> => {
	const tree = await treeFor(solution);
	if (tree === undefined) {
		return undefined;
	}

	const declarations = {
		function: String.raw`^(\w.*\b)?${name}\s*\(`,
		variable: String.raw`^(extern|DECLARE_).*\b${name}\s*[;[)]|^\s+(?=[A-Z])${name}\s*[,=]`,
		type: String.raw`^(struct|union|enum) ${name}\s*\{|^(typedef|\}).*\b${name};`,
		member: String.raw`^\t+\w.*\b${name}\s*[;[:,)]`,
	};
	const pattern = new RegExp(String.raw`^#\s*define\s+${name}\b|${declarations[kind]}`, 'm');
	const files = [
		...schedulerFiles,
		...(kind === 'member' ? [] : headerFolders.flatMap(each => headersIn(tree, each))),
	];
	return files.some(file => {
		const text = fs.existsSync(path.join(tree, file)) ? fs.readFileSync(path.join(tree, file), 'latin1') : '';
		return text.includes(name) && pattern.test(text);
	});
};

const headersIn = (tree: string, folder: string): string[] =>
	(fs.existsSync(path.join(tree, folder)) ? fs.readdirSync(path.join(tree, folder), {recursive: true}) : [])
		.map(name => path.join(folder, String(name)))
		.filter(name => name.endsWith('.h'));

/** The tree that the solution lies in, or else one that a build has unpacked. */
const treeFor = async ({line, classFile}: Solution): Promise<string | undefined> => {
	const isTree = (folder: string): boolean => fs.existsSync(path.join(folder, 'include/linux/list.h'));
	const own = path.resolve(classFile.path, ...line.classFile.split('/').map(() => '..'));
	if (isTree(own)) {
		return own;
	}

	const sources = cachePath('sources');
	const unpacked = fs.existsSync(sources) ? fs.readdirSync(sources).filter(name => !name.includes('.')) : [];
	for (const folder of unpacked.map(name => path.join(sources, name)).filter(each => isTree(each))) {
		if ((await readTree(folder)).line === line) {
			return folder;
		}
	}

	return undefined;
};
