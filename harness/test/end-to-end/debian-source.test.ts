import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {applyHook} from '../../../kernel-patch/edits/hook.js';
import {apply, generate, revert} from '../../../kernel-patch/index.js';
import {readTree} from '../../../kernel-patch/source/tree.js';
import {appliers} from '../../../kernel-patch/test/helpers/appliers.js';
import {locateSource} from '../../kernel-build/source.js';
import {unpack} from '../../kernel-build/unpack.js';
import {silent} from '../../events.js';
import {faults} from '../../tools/mutants/faults.js';
import {secondClassFiles} from '../../check-tests/kernel/build.js';
import {packagePath} from '../../host/paths.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';

// CI sets AUFAIR_TEST_LINE to run these tests on other kernel lines too.
const {folder} = await unpack(await locateSource(undefined, silent, process.env.AUFAIR_TEST_LINE), silent);
const files = Object.fromEntries((await readTree(folder)).files);
const {patch} = await generate({source: folder});
const checkpatch = (args, input?) =>
	execa('perl', ['scripts/checkpatch.pl', '--no-summary', '--terse', ...args], {cwd: folder, input, reject: false});

for (const [name, applier] of Object.entries(appliers)) {
	test(`${name} applies the patch to Debian's source, and reverses it`, async t => {
		const source = writeFiles(scratch(t), files);
		await applier.apply(source, patch);
		t.true(fs.existsSync(path.join(source, 'kernel/sched/aufair.c')));
		await applier.reverse(source, patch);
		t.deepEqual(snapshot(source), files);
	});
}

test('--apply and --revert restore every byte, and each mutant applies to the patched tree', async t => {
	const source = writeFiles(scratch(t), files);
	await apply({source});
	const patched = snapshot(source);
	for (const {file = 'kernel/sched/aufair.c', ...fault} of faults) {
		t.not(applyHook(file, patched[file], fault), patched[file]);
	}

	await revert({source});
	t.deepEqual(snapshot(source), files);
});

test('each hook of the second class applies to the tree', async t => {
	const patched = secondClassFiles(new Map(), await readTree(folder));
	t.deepEqual(
		[...patched].filter(([, text]) => !/aufair/i.test(text)),
		[],
	);
});

test('checkpatch.pl finds no error in the patch', async t => {
	const {stdout} = await checkpatch(['-'], patch);
	// checkpatch.pl always mentions MAINTAINERS for new files, which shows that it ran.
	t.regex(stdout, /MAINTAINERS/);
	t.notRegex(stdout, /ERROR/);
});

test('checkpatch.pl finds no error in the starter', async t => {
	const {stdout} = await checkpatch(['-'], (await generate({source: folder, starter: true})).patch);
	t.regex(stdout, /MAINTAINERS/);
	t.notRegex(stdout, /ERROR/);
});

test('checkpatch.pl finds no error in the guest programs', async t => {
	const sources = ['userspace-tests', 'qemu', 'harness/check-tests/support'].flatMap(name =>
		fs
			.readdirSync(packagePath(name), {recursive: true})
			.filter(file => /\.[ch]$/.test(file))
			.map(file => packagePath(name, file)),
	);
	const {stdout, stderr} = await checkpatch(['--file', ...sources]);
	t.is(stderr, '');
	t.deepEqual(
		stdout.split('\n').filter(line => line.includes('ERROR')),
		[],
	);
});

test('the kernel compiled without a warning', t => {
	t.notRegex(fs.readFileSync(packagePath('build/build.log'), 'utf8'), /warning:/);
});
