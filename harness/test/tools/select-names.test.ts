import test from 'ava';
import {choose} from '../../tools/select-names.js';

test('no name chooses all, and an unknown one is refused', t => {
	t.deepEqual(choose('tea', [], ['green', 'black']), ['green', 'black']);
	t.deepEqual(choose('tea', ['black'], ['green', 'black']), ['black']);
	t.throws(() => choose('tea', ['black', 'blue'], ['green', 'black']), {
		name: 'InputError',
		message: 'There is no tea "blue". There are: green, black.',
	});
});
