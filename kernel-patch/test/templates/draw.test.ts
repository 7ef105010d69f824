import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {packagePath} from '../../../harness/host/paths.js';
import {scratch, writeFiles} from '../../../harness/test/helpers/files.js';
import {draw} from '../../templates/draw.js';

for (const [weights, draws] of [
	[2, 24],
	[7, 8],
	[100, 3],
	[1024, 2],
]) {
	test(`with ${weights} weights, evenly spaced words give every sequence of ${draws} equally often`, async t => {
		const folder = writeFiles(scratch(t), {'draw.h': draw({random: 'rq->words++ << 8'})});
		const driver = path.join(folder, 'driver');
		const flags = ['-O2', '-Wall', '-Werror', `-DAUFAIR_NB_WEIGHTS=${weights}`, '-I', folder];
		await execa('gcc', [
			...flags,
			'-I',
			packagePath('harness/check/c'),
			'-o',
			driver,
			packagePath('kernel-patch/test/helpers/draw-driver.c'),
		]);
		const each = 2 ** 24 / weights ** draws;
		t.is((await execa(driver)).stdout, `${draws} ${Math.floor(each)} ${Math.ceil(each)}`);
	});
}
