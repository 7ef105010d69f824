import test from 'ava';
import {readChoices, withUses} from '../../../grade/gradebook/choices.js';
import {scratch, writeFiles} from '../../helpers/files.js';

const students = [
	{slug: 'ada1', name: 'Ada', id: '1'},
	{slug: 'ada2', name: 'Ada', id: '2'},
	{slug: 'bob', name: 'B=b', id: '3'},
];
const choose = (stored, ...uses) => Object.fromEntries(withUses(new Map(Object.entries(stored)), uses, students));

test('a choice is made, replaced and dropped, and the same one again keeps its hand-in', t => {
	t.deepEqual(choose({}, '1=a', 'ada1=b=c', 'B=b=d'), {ada1: {files: ['a', 'b=c']}, bob: {files: ['d']}});
	const stored = {bob: {files: ['d'], handIn: 'first'}};
	t.deepEqual(choose(stored, '3=d'), stored);
	t.deepEqual(choose(stored, '3=e'), {bob: {files: ['e']}});
	t.deepEqual(choose(stored, '3='), {});
	for (const use of ['Ada=a', 'Eve=a', 'bob']) {
		t.throws(() => choose({}, use), {name: 'InputError'});
	}
});

test('choices of version 1 open', t => {
	const stored = JSON.stringify({format: 'aufair-choices', version: 1, choices: {bob: ['a']}});
	t.deepEqual([...readChoices(writeFiles(scratch(t), {'choices.json': stored}))], [['bob', {files: ['a']}]]);
});
