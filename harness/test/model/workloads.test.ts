import test from 'ava';
import {argumentsOf, drawWorkload, shrink} from '../../model/workloads.js';

const featuresAll = has => ({ioUring: has, functionTracer: has, freezer: has, weights: has, quota: has, fairCpus: has});
const drawn = has => JSON.stringify(Array.from({length: 300}, (_, seed) => drawWorkload(seed, featuresAll(has))));

test('a seed repeats its workload, which uses what the kernel has and nothing else', t => {
	t.is(drawn(true), drawn(true));
	for (const name of ['pollers', 'exits', 'tracer', 'move', 'cgroup', 'weight', 'apart', 'quota']) {
		t.deepEqual([name, drawn(true).includes(name), drawn(false).includes(name)], [name, true, false]);
	}
});

test('a failing workload shrinks to the parts that make it fail', async t => {
	const workload = {background: {loops: 100, writes: 10}, work: 3, gap: 1, client: 'write', change: 'nice'};
	const smallest = await shrink(workload, async ({background, client}) => background.writes >= 2 && client);
	t.deepEqual(argumentsOf(smallest), {writes: 2, work: 3, gap: 0, client: 'write'});
});
