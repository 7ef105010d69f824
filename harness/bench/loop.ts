import fs from 'node:fs';
import path from 'node:path';
import {execa} from 'execa';
import {median} from 'simple-statistics';
import {tether} from '../../qemu/tether.js';
import {locateSource} from '../build/source.js';
import {unpack} from '../build/unpack.js';
import type {Listener} from '../events.js';
import {defaultOut, packaged} from '../system/paths.js';
import type {Figure} from './figure.js';

const folder = path.resolve(defaultOut, 'bench');
const [tree, checkout, out, kunitOut] = ['linux', 'aufair', 'out', 'kunit'].map(name => path.join(folder, name)) as [string, string, string, string];

/**
 * The edit-to-verdict loop beside the kernel's kunit.py, in seconds. Both edit copies: of the source,
 * and of this checkout. Without `cold`, it builds on what the last run left.
 */
export const measureLoop = async (cold: boolean, listener: Listener): Promise<Figure[]> => {
	const time = async (title: string, command: string[], cwd: string): Promise<number> => {
		listener({type: 'stage', title});
		const begun = performance.now();
		await execa(...tether(command, 'TERM'), {cwd, stdin: 'ignore'});
		return (performance.now() - begun) / 1000;
	};

	const aufair = async (title: string, name: string, ...rest: string[]): Promise<number> =>
		time(`aufair: ${title}`, [process.execPath, 'harness/bin/aufair.js', name, '--out', out, ...rest], checkout);
	const kunit = async (title: string, name: string, ...rest: string[]): Promise<number> =>
		time(`kunit.py: ${title}`, ['python3', 'tools/testing/kunit/kunit.py', name, '--arch=x86_64', `--build_dir=${kunitOut}`, ...rest], tree);
	const kunitRun = async (title: string): Promise<number> => kunit(title, 'run', '--qemu_args=-machine accel=tcg', 'example');
	const figure = (measure: string, ours: number, peer: number, target: number): Figure => ({measure, ours, peer, peerName: 'kunit.py', unit: 's', target});

	await prepare(cold, listener);
	await aufair('compiling its own code', 'run', '--help');
	const built = figure('Cold: unpacked source to image', await aufair('building', 'build'), await kunit('building', 'build'), 0.8);

	await aufair('first run', 'test', '--match', '^T[1-4]');
	await kunitRun('first run');
	const warm = await medianOf(async () => kunitRun('nothing changed'));
	const runTrue = await medianOf(async () => aufair('nothing changed', 'run', '--', 'true'));
	const rules = await medianOf(async () => aufair('T1 to T4', 'test', '--match', '^T[1-4]'));

	const peerEdit = await withEdit(path.join(tree, 'kernel/sched/rt.c'), 'int sched_rr_timeslice = RR_TIMESLICE', async () => kunitRun('after an edit'));
	const edit = await withEdit(path.join(checkout, 'kernel-patch/templates/turns.ts'), 'return AUFAIR_SLICE_TICKS', async () =>
		aufair('after an edit', 'test', '--match', '^T3: each of 2'));
	return [
		...cold ? [built] : [],
		figure('Nothing changed: `aufair run -- true`', runTrue, warm, 0.25),
		figure('Nothing changed: T1 to T4', rules, warm, 1.5),
		figure('A one-line edit, to the first verdict', edit, peerEdit, 1),
	];
};

const prepare = async (cold: boolean, listener: Listener): Promise<void> => {
	const source = await unpack(await locateSource(undefined, listener), listener);
	listener({type: 'stage', title: 'Copying the source and this checkout'});
	for (const old of cold ? [folder] : [checkout]) {
		fs.rmSync(old, {recursive: true, force: true});
	}

	fs.mkdirSync(checkout, {recursive: true});
	if (!fs.existsSync(tree)) {
		await execa('cp', ['-a', source.folder, tree]);
	}

	await execa('cp', ['-a', ...['package.json', 'tsconfig.json', 'kernel-patch', 'qemu', 'harness', 'userspace-tests'].map(name => packaged(name)), checkout]);
	fs.symlinkSync(packaged('node_modules'), path.join(checkout, 'node_modules'));
};

const medianOf = async (measure: () => Promise<number>): Promise<number> => median([await measure(), await measure(), await measure()]);

// Adds "+ 0" to an expression: the file must be compiled again, and the tests still pass.
const withEdit = async (file: string, expression: string, measure: () => Promise<number>): Promise<number> => {
	const original = fs.readFileSync(file, 'utf8');
	if (!original.includes(expression)) {
		throw new Error(`${file} no longer has "${expression}" for the benchmark to edit.`);
	}

	fs.writeFileSync(file, original.replace(expression, `${expression} + 0`));
	return measure().finally(() => fs.writeFileSync(file, original));
};
