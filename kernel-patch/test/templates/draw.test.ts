import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {packaged} from '../../../harness/system/paths.js';
import {scratch, writeFiles} from '../../../harness/test/helpers/files.js';
import {diceType, draw} from '../../templates/draw.js';

for (const [weights, throws] of [
	[2, 24],
	[7, 8],
	[100, 3],
	[1024, 2],
]) {
	test(`with ${weights} weights, evenly spaced words give every sequence of ${throws} equally often`, async t => {
		const folder = writeFiles(scratch(t), {'dice.h': diceType, 'draw.h': draw});
		const driver = path.join(folder, 'driver');
		const flags = ['-O2', '-Wall', '-Werror', `-DAUFAIR_NB_WEIGHTS=${weights}`, '-I', folder];
		await execa('gcc', [...flags, '-o', driver, packaged('kernel-patch/test/helpers/draw-driver.c')]);
		const each = 2 ** 24 / weights ** throws;
		t.is((await execa(driver)).stdout, `${throws} ${Math.floor(each)} ${Math.ceil(each)}`);
	});
}
