import test from 'ava';
import {uniformityOf} from '../../model/uniformity.js';

test('uniformity', t => {
	const flat = Array.from({length: 100}, (_, weight) => 500 + (weight % 2 ? 20 : -20));
	t.is(uniformityOf(flat).verdict, 'uniform');
	t.is(uniformityOf([...flat.slice(1), 0]).verdict, 'skewed');
	t.is(uniformityOf([3, 0, 0]).verdict, 'too few draws');
});
