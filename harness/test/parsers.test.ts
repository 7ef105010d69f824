import path from 'node:path';
import test from 'ava';
import {z} from 'zod';
import {readFragment} from '../build/fragment.js';
import {firstError} from '../build/kbuild.js';
import {parseObservations} from '../guest/observations.js';
import {scratch, writeFiles} from './helpers/files.js';

const fragment = '# Größe\nCONFIG_A=y\n# CONFIG_B is not set\nCONFIG_C="x # y"\nCONFIG_D=0x10\n';
const read = (t, contents) => readFragment(path.join(writeFiles(scratch(t), {'f.config': contents}), 'f.config'));

for (const [form, contents] of Object.entries({
	'UTF-8': Buffer.from(fragment),
	'a Latin-1 comment': fragment,
	CRLF: fragment.replaceAll('\n', '\r\n'),
	'a byte-order mark': Buffer.from(`\uFEFF${fragment}`),
	'UTF-16LE': Buffer.from(`\uFEFF${fragment}`, 'utf16le'),
	'UTF-16BE without a mark': Buffer.from(fragment, 'utf16le').swap16(),
	'spaces and comments': '  CONFIG_A = Y  # why\n\n\t#CONFIG_B is not set \nCONFIG_C="x # y" \nCONFIG_D=1\nCONFIG_D=0x10',
})) {
	test(`a fragment with ${form} reads the same`, async t => {
		t.deepEqual(Object.fromEntries(await read(t, contents)), {CONFIG_A: 'y', CONFIG_B: 'n', CONFIG_C: '"x # y"', CONFIG_D: '0x10'});
	});
}

test('a bad line of a fragment is named', async t => {
	await t.throwsAsync(read(t, 'CONFIG_A=y\nSMP=yes\n'), {name: 'InputError', message: /f\.config:2: expected CONFIG_NAME=value.*"SMP=yes"/});
});

const observed = (stdout, rest = {}) => parseObservations('turns', {status: 0, stdout, stderr: '', ...rest}, z.object({a: z.array(z.number())}));

test('observations merge', t => {
	t.deepEqual(observed('{"a":[1]}\n{"b":2}\n{"a":[2,3]}\n{"done":true}\n'), {a: [1, 2, 3]});
});

for (const [what, stdout, rest, message] of [
	['a missing result', '{"done":true}\n', {}, /result is missing/],
	['a report without its end', '{"a":[1]}\n', {}, /incomplete/],
	['a cut line', '{"a":[1', {}, /no observation/],
	['a failed program', '{"a":[1]}\n{"done":true}\n', {status: 139}, /status 139/],
	['a failed task', '{"a":[1]}\n{"done":true}\n', {stderr: 'fork: no memory'}, /\$ turns\n\nfork: no memory/],
]) {
	test(`${what} is a failure`, t => {
		t.throws(() => observed(stdout, rest), {message});
	});
}

test('the first compiler error is found in a long log', t => {
	const noise = '  CC      lib/a.o\n'.repeat(500);
	t.is(firstError(`${noise}a.c: In function 'f':\na.c:3:1: error: oh\n${noise}make: *** [a.o] Error 1\n`), 'a.c: In function \'f\':\na.c:3:1: error: oh\nmake: *** [a.o] Error 1');
});
