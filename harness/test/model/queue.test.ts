import test from 'ava';
import {ModelQueue} from '../../model/queue.js';

const queueOf = (...weights) => {
	const queue = new ModelQueue();
	weights.forEach((weight, pid) => queue.add(pid, weight));
	return queue;
};

test('R4: an empty queue picks nothing', t => {
	t.is(queueOf().pick(), undefined);
});

test('R5: the first of the lowest weight is picked, and the others age', t => {
	const queue = queueOf(9, 4, 4);
	t.deepEqual(queue.pick(), {pid: 1, weight: 4});
	t.deepEqual(queue.waiting, [
		{pid: 0, weight: 8},
		{pid: 2, weight: 3},
	]);
});

test('R6: at weight 0 the first to reach it is picked, and nobody ages', t => {
	const queue = queueOf(1, 1, 5);
	queue.pick();
	queue.add(3, 0);
	t.is(queue.pick().pid, 1);
	t.deepEqual(queue.waiting, [
		{pid: 2, weight: 4},
		{pid: 3, weight: 0},
	]);
});
