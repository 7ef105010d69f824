import fs from 'node:fs';
import path from 'node:path';
import {execa, execaSync} from 'execa';
import {readTree} from '../../../kernel-patch/source/tree.js';
import {appliers} from '../../../kernel-patch/test/helpers/appliers.js';
import {locateSource} from '../../kernel-build/source.js';
import {unpack} from '../../kernel-build/unpack.js';
import {silent} from '../../events.js';
import {packagePath} from '../../host/paths.js';
import {aufair} from '../helpers/cli.js';
import {scratch, snapshot, writeFiles} from '../helpers/files.js';
import {testIf} from '../helpers/skip.js';

const {folder} = await unpack(await locateSource(undefined, silent), silent);
const files = Object.fromEntries((await readTree(folder)).files);
const git = (...args) => execaSync('git', args, {cwd: packagePath(), encoding: 'buffer', reject: false});

/** The patch that an earlier release generates, made by running that release's own code. */
const patchOf = async (t, commit) => {
	const checkout = scratch(t);
	await execa('tar', ['-x', '-C', checkout], {input: git('archive', commit).stdout});
	fs.symlinkSync(packagePath('node_modules'), path.join(checkout, 'node_modules'));
	const args = [path.join(checkout, 'harness/bin/aufair.js'), 'patch', '--source', folder, '--weights', '7'];
	return (await execa(process.execPath, args, {encoding: 'buffer', stripFinalNewline: false})).stdout;
};

const withoutRemovedPatch = source => {
	const all = snapshot(source);
	delete all['aufair-removed.patch'];
	return all;
};

// Reading Debian's archive takes some seconds, so only the first case gets its unpatched files from there.
for (const [commit, way, from] of [
	['3377538', 'patch -p1 -F0', /came from \/usr\/src\/linux-source/],
	['552b7a4', 'git am', /came from git commit/],
	['6bbcd23', 'git am', /came from git commit/],
]) {
	const hasCommit = !git('cat-file', '-e', commit).failed;
	testIf(hasCommit, 'this clone lacks that commit')(`a tree that ${commit} patched reverts and upgrades`, async t => {
		const [reverted, upgraded, fresh] = [1, 2, 3].map(() => writeFiles(scratch(t), files));
		const patch = await patchOf(t, commit);
		await appliers[way].apply(reverted, patch);
		await appliers['git am'].apply(upgraded, patch);

		fs.appendFileSync(path.join(reverted, 'kernel/sched/aufair.c'), '/* mine */\n');
		t.regex((await aufair(['patch', '--source', reverted, '--revert'])).stdout, from);
		t.deepEqual(withoutRemovedPatch(reverted), files);
		t.regex(snapshot(reverted)['aufair-removed.patch'], /^\+\/\* mine/m);

		t.regex((await aufair(['patch', '--source', upgraded, '--apply'])).stdout, /^Upgraded AUFAIR in/);
		await aufair(['patch', '--source', fresh, '--apply', '--weights', '7']);
		t.deepEqual(withoutRemovedPatch(upgraded), snapshot(fresh));
	});
}
