import test from 'ava';
import {adaptToKernel} from '../old-fstat.js';

test('fstat() is rewritten only for an old kernel, and only in a copy', t => {
	const hex = '904889f285ff7819b900100000488d3501020304e905060708';
	const entries = {'/lib': {contents: Buffer.from(hex, 'hex')}, '/text': {contents: 'text'}};
	t.is(adaptToKernel(entries, '6.12.1'), entries);
	// Both jumps must land on the same byte: 0x19 after the first, 0x0e after the second.
	t.is(
		adaptToKernel(entries, '2.6.34')['/lib'].contents.toString('hex'),
		'904889f285ff7819b8050000000f0585c0780ec3e905060708',
	);
	t.is(entries['/lib'].contents.toString('hex'), hex);
});
