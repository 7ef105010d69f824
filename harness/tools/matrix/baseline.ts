import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {readTree} from '../../../kernel-patch/source/tree.js';
import {defaultArchitecture} from '../../../qemu/architectures/index.js';
import {build, type BuiltKernel} from '../../kernel-build/index.js';
import {configure} from '../../kernel-build/configure.js';
import {workFolderFor} from '../../kernel-build/folders.js';
import {createKbuild} from '../../kernel-build/kbuild.js';
import {objectsFolder} from '../../kernel-build/make.js';
import {syncPatchedCopy} from '../../kernel-build/patched-copy.js';
import {locateSource} from '../../kernel-build/source.js';
import {unpack} from '../../kernel-build/unpack.js';
import {readConfigFragments, withLineDefaults} from '../../kernel-build/requested-options.js';
import type {Listener} from '../../events.js';
import {digest} from '../../host/files.js';
import {configOf, outOf} from './configurations.js';

export type Baseline = BuiltKernel & {
	vmlinux: string;
	/** The scheduler's objects, each with the class off and without the patch. */
	objects: Array<{name: string; off: Code; unpatched: Code}>;
};

type Code = {size: number; digest: string};

const schedulerObjects = ['core.o', 'fair.o', 'build_policy.o', 'build_utility.o'].map(name => `kernel/sched/${name}`);

/** Builds the jump-labels kernel with CONFIG_SCHED_AUFAIR off, and the unpatched scheduler to compare it with. */
export const buildBaseline = async (listener: Listener): Promise<Baseline> => {
	const out = outOf('off');
	const configs = [configOf('jump-labels'), configOf('off')];
	const kernel = await build({out, configs, listener});

	const tree = workFolderFor(path.resolve(out, 'unpatched'));
	await syncPatchedCopy(await unpack(await locateSource(undefined, listener), listener), tree, new Map());
	const kbuild = createKbuild({
		tree,
		architecture: defaultArchitecture,
		log: path.join(tree, 'build.log'),
		makeArguments: [],
		listener,
	});
	await configure(kbuild, withLineDefaults(await readConfigFragments(configs), await readTree(tree)), listener);
	listener({type: 'stage', title: 'Compiling the unpatched scheduler'});
	await kbuild.make(['kernel/sched/']);

	const offObjects = path.join(workFolderFor(path.resolve(out, 'work')), objectsFolder);
	const objects = await Promise.all(
		schedulerObjects.map(async name => ({
			name,
			off: await codeOf(path.join(offObjects, name)),
			unpatched: await codeOf(path.join(kbuild.objects, name)),
		})),
	);
	return {...kernel, vmlinux: path.join(out, 'vmlinux'), objects};
};

const codeOf = async (object: string): Promise<Code> => {
	const {stdout} = await execa('objdump', ['--section-headers', object]);
	const bytes = fs.readFileSync(object);
	const sections = [...stdout.matchAll(/^ *\d+ \S*\.text\S* +(\w+) +\w+ +\w+ +(\w+)/gm)].map(
		([, size = '', offset = '']) =>
			bytes.subarray(Number.parseInt(offset, 16), Number.parseInt(offset, 16) + Number.parseInt(size, 16)),
	);
	return {size: Buffer.concat(sections).length, digest: digest(...sections)};
};
