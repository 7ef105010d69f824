import {createHash} from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {scratch, snapshot, writeFiles} from '../../harness/test/helpers/files.js';
import {apply, generate, generateSeries, revert} from '../index.js';
import {allLines, lineOf} from '../lines/index.js';
import {answer} from '../templates/class.js';
import {exercise} from '../templates/starter.js';
import {appliers} from './helpers/appliers.js';
import {inventedTree} from './helpers/tree.js';

const usual = await lineOf('6.12');

/** Of the three files of the starter in release 6bbcd23, and in 552b7a4 before it. */
const releasedDigests = {'2.6.34': 'b03d84c609838d9b', '6.12': 'e425dcb4fe915265', '7.3': 'f19f35ef950a43b1'};

for (const line of await allLines()) {
	const tree = inventedTree(line);
	const folder = (t, changes = {}) => writeFiles(scratch(t), {...tree, ...changes});

	for (const [name, applier] of Object.entries(appliers)) {
		test(`${line.name}: ${name} gives what --apply gives, and reverses`, async t => {
			const [source, twin] = [folder(t), folder(t)];
			const {patch} = await generate({source});
			t.deepEqual(snapshot(source), tree);
			await applier.apply(source, patch);
			await apply({source: twin});
			fs.rmSync(path.join(twin, '.aufair-patch.json'));
			t.deepEqual(snapshot(source), snapshot(twin));
			await applier.reverse(source, patch);
			t.deepEqual(snapshot(source), tree);
		});
	}

	test(`${line.name}: the same input gives the same bytes, and those that are not UTF-8 survive`, async t => {
		const [first, second] = [await generate({source: folder(t)}), await generate({source: folder(t)})];
		t.deepEqual(first.patch, second.patch);
		t.true(first.patch.includes(Buffer.from('caf\u00E9 ', 'latin1')));
	});

	test(`${line.name}: parameters reach the C, and --revert finds them there`, async t => {
		const source = folder(t);
		await apply({source, weights: 7, slice: 20, policy: 42});
		const all = Object.values(snapshot(source)).join('');
		for (const pattern of [
			/#define AUFAIR_NB_WEIGHTS\t7\t/,
			/#define AUFAIR_SLICE_TICKS\t20\t/,
			/#define SCHED_AUFAIR\t+42\n/,
		]) {
			t.regex(all, pattern);
		}

		await revert({source});
		t.deepEqual(snapshot(source), tree);
	});

	test(`${line.name}: the starter has the core's hooks and no answer, and reverts`, async t => {
		const [source, whole] = [folder(t), folder(t)];
		const {patch, files} = await generate({source, starter: true});
		await appliers['git apply'].apply(source, patch);
		const wholeFiles = (await apply({source: whole})).files;
		t.deepEqual(
			files.filter(name => !wholeFiles.includes(name)),
			['tools/testing/aufair/example.c'],
		);
		t.is(snapshot(source)[line.classFile].match(/^\tTO_WRITE\(\);/gm).length, 8);
		t.notRegex(patch.toString(), /rescue|find_next_bit|__ffs|list_add/i);
		await revert({source});
		t.deepEqual(snapshot(source), tree);
	});

	test(`${line.name}: git am applies the series, which adds up to the whole patch`, async t => {
		const [source, twin] = [folder(t), folder(t)];
		const {patches} = await generateSeries({source, slice: 20});
		t.is(patches.length, 4);
		await appliers['git am'].apply(source, Buffer.concat(patches.map(({patch}) => patch)));
		await appliers['git am'].apply(twin, (await generate({source: twin, slice: 20})).patch);
		t.deepEqual(snapshot(source), snapshot(twin));
	});

	test(`${line.name}: patch 1 is the starter with its functions written, which no later one edits`, async t => {
		const [source, started] = [folder(t), folder(t)];
		const [first, ...later] = (await generateSeries({source})).patches.map(({patch}) => patch);
		await appliers['git apply'].apply(source, first);
		await appliers['git apply'].apply(started, (await generate({source: started, starter: true})).patch);
		const {[line.classFile]: written, ...others} = snapshot(source);
		const {[line.classFile]: blank, 'tools/testing/aufair/example.c': example, ...starter} = snapshot(started);
		const afterHeading = text => text.slice(text.indexOf('*/'));
		t.truthy(example);
		t.deepEqual(others, starter);
		t.is(afterHeading(written), afterHeading(blank.replace(exercise, answer)));
		t.false(later.some(patch => patch.includes(`+++ b/${line.classFile}\n`)));
	});

	test(`${line.name}: the released starter is still what hand-ins were written on`, t => {
		const files = line.starter.files({weights: 100, slice: 100, policy: line.policy});
		const texts = [line.releasedStarter, files[line.entityFile], files[line.runqueueFile]];
		t.is(createHash('sha256').update(texts.join('')).digest('hex').slice(0, 16), releasedDigests[line.name]);
	});

	test(`${line.name}: a patched tree is refused, also if only in part`, async t => {
		const source = folder(t);
		await apply({source});
		await t.throwsAsync(generate({source}), {message: new RegExp(`^${line.classFile}: .*already patched`)});
		await t.throwsAsync(generate({source: folder(t, {'init/Kconfig': 'config SCHED_AUFAIR\n'})}), {
			message: /^init\/Kconfig: .*already patched/,
		});
	});

	test(`${line.name}: a missing place changes nothing`, async t => {
		const source = folder(t, {'init/Kconfig': 'nothing here\n'});
		const before = snapshot(source);
		await t.throwsAsync(apply({source}), {name: 'PatchError', message: /^init\/Kconfig: cannot find/});
		t.deepEqual(snapshot(source), before);
	});

	test(`${line.name}: --revert keeps a class that was edited`, async t => {
		const source = folder(t);
		await apply({source});
		fs.appendFileSync(path.join(source, line.classFile), '/* mine */\n');
		const before = snapshot(source);
		await t.throwsAsync(revert({source}), {message: /would lose those edits/});
		t.deepEqual(snapshot(source), before);
	});
}

test('the lines have the policy and the file that the rules name', async t => {
	t.like(await lineOf('2.6.34.15'), {policy: 6, classFile: 'kernel/sched_aufair.c'});
	t.like(await lineOf('6.12.0-rc1'), {policy: 8, classFile: 'kernel/sched/aufair.c'});
	t.like(await lineOf('7.3.4+deb13-arm64'), {policy: 8, classFile: 'kernel/sched/aufair.c'});
	t.is(await lineOf('6.120.1'), undefined);
});

test('a tree from which an architecture was deleted is patched, and reverts', async t => {
	const {'arch/arm64/kernel/entry-common.c': deleted, ...tree} = inventedTree(usual);
	t.truthy(deleted);
	const source = writeFiles(scratch(t), tree);
	t.false((await apply({source})).files.some(name => name.startsWith('arch/')));
	await revert({source});
	t.deepEqual(snapshot(source), tree);
});

test('a tree between the lines is refused with the nearest one, and with its hooks that do not fit', async t => {
	const refusal = async (line, version, changes = {}) => {
		const [major, minor] = version.split('.');
		const Makefile = `VERSION = ${major}\nPATCHLEVEL = ${minor}\nSUBLEVEL = 1\n`;
		const source = writeFiles(scratch(t), {...inventedTree(await lineOf(line)), Makefile, ...changes});
		return (await t.throwsAsync(generate({source}), {name: 'PatchError'})).message.split('\n').slice(1, -1);
	};

	t.deepEqual(await refusal('7.3', '7.1', {'kernel/sched/Makefile': '', 'kernel/sched/deadline.c': ''}), [
		'The nearest line is 7.3. These of its hooks do not fit:',
		'  kernel/sched/Makefile: cannot find "obj-y += fair.o"',
		'  kernel/sched/deadline.c: cannot find the definition "void update_curr_dl_se("',
	]);
	t.regex((await refusal('6.12', '6.14')).join(''), /^The nearest line is 6\.12\. All its hooks find their places/);
	t.regex((await refusal('6.12', '3.2')).join(''), /^The nearest line is 2\.6\.34\..* kernel\/sched\.c: missing/);
});

test('a write that fails is undone', async t => {
	const tree = inventedTree(usual);
	// The new trace header needs a folder where this file is.
	const source = writeFiles(scratch(t), {...tree, 'include/trace': 'in the way\n'});
	await t.throwsAsync(apply({source}), {message: /left as it was/});
	t.deepEqual(snapshot(source), {...tree, 'include/trace': 'in the way\n'});
});

for (const [options, message] of [
	[{weights: 1}, '--weights must be a whole number from 2 to 1024, not 1.'],
	[{slice: 0.5}, '--slice must be a whole number from 1 to 1000, not 0.5.'],
	[{policy: 6}, '--policy on Linux 6.12 must be a whole number from 8 to 255, not 6.'],
]) {
	test(`refuses ${JSON.stringify(options)}`, async t => {
		await t.throwsAsync(generate({source: writeFiles(scratch(t), inventedTree(usual)), ...options}), {message});
	});
}

for (const starter of [false, true]) {
	test(`the ${starter ? 'starter' : 'class'} fits a release that reports a repeated pick, and reverts`, async t => {
		const tree = inventedTree(await lineOf('7.3'));
		const newer = {...tree, 'kernel/sched/sched.h': `${tree['kernel/sched/sched.h']}int SNT_REPICK;\n`};
		const patchFor = async files => `${(await generate({source: writeFiles(scratch(t), files), starter})).patch}`;
		t.regex(await patchFor(tree), /set_next_task_aufair\(.*\n.*bool first\)/);
		t.regex(await patchFor(newer), /set_next_task_aufair\(.*\n.*enum snt_e type\)\n.*\n.*type == SNT_REPICK/);

		const source = writeFiles(scratch(t), newer);
		await apply({source, starter});
		await revert({source});
		t.deepEqual(snapshot(source), newer);
	});
}
