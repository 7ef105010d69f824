import path from 'node:path';
import test from 'ava';
import {execa, execaSync} from 'execa';
import fc from 'fast-check';
import {ModelQueue} from '../../../harness/model/queue.js';
import {packagePath} from '../../../harness/host/paths.js';
import {scratch, writeFiles} from '../../../harness/test/helpers/files.js';
import {entityHeader} from '../../templates/entity.js';
import {queueOperations, queueType} from '../../templates/queue.js';

const compile = async (t, weights, operations = queueOperations) => {
	const entity = entityHeader({weights, slice: 100, policy: 8}).replaceAll(/^#include.*/gm, '');
	const folder = writeFiles(scratch(t), {'emitted.h': entity + queueType + operations});
	const flags = [
		'-Wall',
		'-Werror',
		'-DCONFIG_SCHED_AUFAIR',
		'-fsanitize=undefined',
		'-fno-sanitize-recover',
		'-I',
		folder,
		'-I',
		packagePath('harness/check/c'),
	];
	await execa('gcc', [
		...flags,
		'-o',
		path.join(folder, 'driver'),
		packagePath('kernel-patch/test/helpers/queue-driver.c'),
	]);
	return path.join(folder, 'driver');
};

/** A step on a task that waits deletes it, and on any other adds it. */
const agreesWithModel = (driver, weights) => {
	const step = fc.oneof(
		fc.constant(undefined),
		fc.tuple(fc.nat(63), fc.nat(weights - 1)),
		fc.tuple(fc.nat(63), fc.nat(Math.min(3, weights - 1))),
	);
	return fc.property(fc.array(step, {maxLength: 1500, size: 'max'}), steps => {
		const model = new ModelQueue();
		const rows = steps.map(([pid, weight] = []) => {
			if (pid === undefined) {
				return ['p', model.pick()];
			}

			const removed = model.remove(pid);
			return removed ? [`d ${pid}`, removed] : [`a ${pid} ${weight}`, model.add(pid, weight)];
		});
		const {stdout} = execaSync(driver, {input: ['r', ...rows.map(([line]) => line), ''].join('\n')});
		return (
			stdout ===
			[undefined, ...rows.map(([, out]) => out)]
				.map(out => `${out?.pid ?? -1} ${out?.weight ?? -1} 1 0`)
				.join('\n')
		);
	});
};

for (const weights of [2, 7, 64, 100, 1024]) {
	test(`with ${weights} weights, the emitted queue does what the model does`, async t => {
		const driver = await compile(t, weights);
		t.notThrows(() => fc.assert(agreesWithModel(driver, weights), {seed: 2634, numRuns: 100}));
	});
}

test('the comparison notices a queue that does not age', async t => {
	const driver = await compile(t, 100, queueOperations.replace('if (index != q->zero)', 'if (0)'));
	t.true(fc.check(agreesWithModel(driver, 100), {seed: 2634, endOnFailure: true}).failed);
});
