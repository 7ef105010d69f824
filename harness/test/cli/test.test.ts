import test from 'ava';
import {aufair} from '../helpers/cli.js';

test('--rules lists no test of a decision, and --match narrows the list', async t => {
	const list = async (...args) => (await aufair(['test', '--list', ...args])).stdout.split('\n');
	t.deepEqual([...new Set((await list('--rules')).map(title => title.split(':')[0]))].sort(), [
		'Operations',
		'R1',
		'R3',
		'R5',
		'R7',
		'R8',
		'S2',
		'S4',
		'T1',
		'T2',
		'T3',
		'T4',
	]);
	t.deepEqual(
		[...new Set((await list('--match', '^t3', '--match', '^D8')).map(title => title.slice(0, 2)))],
		['T3', 'D8'],
	);
});
