import path from 'node:path';
import {execa} from 'execa';
import {join} from 'shlex';
import {median} from 'simple-statistics';
import {defaultArchitecture} from '../../../qemu/architectures/index.js';
import {withParentDeathSignal} from '../../../qemu/processes/parent-death.js';
import {BuildError, explain} from '../../errors.js';
import type {Listener} from '../../events.js';
import {timeChecksAfterSaves} from './check.js';
import type {Figure} from './figure.js';
import {prepareWorkingCopies, withEdit, withTemporaryFolder, workingCopies} from './working-copies.js';

const {tree, kunitOut, checkout, out, secondOut} = workingCopies;

/**
 * Times the cycle of editing, building and testing, against the kernel's kunit.py. Without `cold`, the last run's
 * builds are reused.
 */
export const measureEditLoop = async (cold: boolean, listener: Listener): Promise<Figure[]> => {
	const aufair = async (title: string, name: string, ...rest: string[]): Promise<number> =>
		time(
			`aufair: ${title}`,
			[process.execPath, 'harness/bin/aufair.js', name, '--out', out, ...rest],
			checkout,
			listener,
		);
	const kunit = async (title: string, name: string, ...rest: string[]): Promise<number> =>
		time(
			`kunit.py: ${title}`,
			[
				'python3',
				'tools/testing/kunit/kunit.py',
				name,
				`--arch=${defaultArchitecture.name}`,
				`--build_dir=${kunitOut}`,
				...rest,
			],
			tree,
			listener,
		);
	const kunitRun = async (title: string): Promise<number> =>
		kunit(title, 'run', '--qemu_args=-machine accel=tcg', 'example');

	await prepareWorkingCopies(cold, listener);
	await aufair('compiling its own code', 'run', '--help');
	const built = figure(
		'Cold: unpacked source to image',
		await aufair('building', 'build', '--no-reuse'),
		await kunit('building', 'build'),
		0.85,
	);
	const second = await withTemporaryFolder(secondOut, async () =>
		aufair('building again', 'build', '--out', secondOut),
	);

	await aufair('first run', 'test');
	await aufair('first run', 'run', '--', 'true');
	await kunitRun('first run');
	const warm = await medianOf(async () => kunitRun('nothing changed'));
	const runTrue = await medianOf(async () => aufair('nothing changed', 'run', '--', 'true'));
	const rules = await medianOf(async () => aufair('T1 to T4', 'test', '--match', '^T[1-4]'));
	const whole = await medianOf(async () => aufair('the whole suite', 'test'));

	const peerEdit = await withEdit(
		path.join(tree, 'kernel/sched/rt.c'),
		'int sched_rr_timeslice = RR_TIMESLICE',
		async () => kunitRun('after an edit'),
	);
	const edit = await withEdit(
		path.join(checkout, 'kernel-patch/templates/operations.ts'),
		'return AUFAIR_SLICE_TICKS',
		async () => aufair('after an edit', 'test', '--match', '^T3: each of 2'),
	);
	listener({type: 'stage', title: 'aufair check: after a save'});
	const check = median(await timeChecksAfterSaves(3));
	return [
		...(cold
			? [built, {...figure('The same, in a second output folder', second, built.ours, 0.1), peerName: 'cold'}]
			: []),
		figure('Nothing changed: `aufair run -- true`', runTrue, warm, 0.07),
		figure('Nothing changed: T1 to T4', rules, warm, 0.7),
		figure('Nothing changed: the whole suite', whole, warm, 2.5),
		figure('A one-line edit, to the first verdict', edit, peerEdit, 0.5),
		figure('`aufair check --watch`, from a save to the verdict', check, peerEdit, 0.04),
	];
};

const time = async (title: string, command: string[], cwd: string, listener: Listener): Promise<number> => {
	listener({type: 'stage', title});
	const {failed, all, durationMs} = await execa(...withParentDeathSignal(command, 'TERM'), {
		cwd,
		stdin: 'ignore',
		all: true,
		reject: false,
	});
	if (failed) {
		throw new BuildError(explain(`A step of the benchmark failed in ${cwd}.`, join(command), all.slice(-3000)));
	}

	listener({type: 'note', text: `${title} took ${(durationMs / 1000).toFixed(1)} s`});
	return durationMs / 1000;
};

const medianOf = async (measure: () => Promise<number>): Promise<number> =>
	median([await measure(), await measure(), await measure()]);

const figure = (measure: string, ours: number, peer: number, target: number): Figure => ({
	measure,
	ours,
	peer,
	peerName: 'kunit.py',
	unit: 's',
	target,
});
