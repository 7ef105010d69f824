import test from 'ava';
import {i386} from '../../architectures/i386/index.js';
import {amd64} from '../../architectures/x86_64/index.js';
import {adaptToKernel} from '../../initramfs/old-syscalls.js';

const elf = '7f454c46';
const fstat = '904889f285ff7819b900100000488d3501020304e905060708';
const adapted = (hex, architecture = amd64) =>
	adaptToKernel({file: {contents: Buffer.from(hex, 'hex')}}, '2.6.34', architecture).file.contents.toString('hex');

test('fstat() is rewritten only for an old kernel, only in a program, and only in a copy', t => {
	const entries = {'/lib': {contents: Buffer.from(elf + fstat, 'hex')}, '/text': {contents: 'text'}};
	t.is(adaptToKernel(entries, '6.12.1', amd64), entries);
	adaptToKernel(entries, '2.6.34', amd64);
	t.is(entries['/lib'].contents.toString('hex'), elf + fstat);
	// Both jumps must land on the same byte: 0x19 after the first, 0x0e after the second.
	t.is(adapted(elf + fstat), `${elf}904889f285ff7819b8050000000f0585c0780ec3e905060708`);
	t.is(adapted(fstat), fstat);
});

test('getrlimit() makes its old call', t => {
	t.is(adapted(`${elf}4989f231d289feb82e01000031ff0f05c3`), `${elf}b861000000${'90'.repeat(9)}0f05c3`);
});

test('on i386, the choice of a call takes the place of a check, and the system call stays where it is', t => {
	const [check, loads, choice] = [
		'89c289c683f8da0f8501020304',
		'8bb42405060708b82c010000',
		'0fbae60c730666b8c50089d190',
	];
	t.is(adapted(`${elf}${check}${loads}cd80`, i386), `${elf}${loads}${choice}cd80`);
	t.is(adapted(`${elf}${check}${loads}c3`, i386), `${elf}${check}${loads}c3`);
});
