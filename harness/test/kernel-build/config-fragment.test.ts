import path from 'node:path';
import test from 'ava';
import {readFragment} from '../../kernel-build/config-fragment.js';
import {scratch, writeFiles} from '../helpers/files.js';

const fragment = '# Größe\nCONFIG_A=y\n# CONFIG_B is not set\nCONFIG_C="x # y"\nCONFIG_D=0x10\n';
const read = (t, contents) => readFragment(path.join(writeFiles(scratch(t), {'f.config': contents}), 'f.config'));

for (const [form, contents] of Object.entries({
	'UTF-8': Buffer.from(fragment),
	'a Latin-1 comment': fragment,
	CRLF: fragment.replaceAll('\n', '\r\n'),
	'a byte-order mark': Buffer.from(`\uFEFF${fragment}`),
	'UTF-16LE': Buffer.from(`\uFEFF${fragment}`, 'utf16le'),
	'UTF-16BE': Buffer.from(`\uFEFF${fragment}`, 'utf16le').swap16(),
	'spaces and comments':
		'  CONFIG_A = Y  # why\n\n\t#CONFIG_B is not set \nCONFIG_C="x # y" \nCONFIG_D=1\nCONFIG_D=0x10',
})) {
	test(`a fragment with ${form} reads the same`, async t => {
		t.deepEqual(Object.fromEntries(await read(t, contents)), {
			CONFIG_A: 'y',
			CONFIG_B: 'n',
			CONFIG_C: '"x # y"',
			CONFIG_D: '0x10',
		});
	});
}

test('a bad line of a fragment is named', async t => {
	await t.throwsAsync(read(t, 'CONFIG_A=y\nSMP=yes\n'), {
		name: 'InputError',
		message: /f\.config:2: expected CONFIG_NAME=value.*"SMP=yes"/,
	});
});
