import path from 'node:path';
import test from 'ava';
import {bringProgram} from '../../transfer/bring-program.js';
import {scratch, writeFiles} from '../helpers/files.js';

for (const [what, contents, message] of [
	['CRLF', '#!/bin/sh\r\necho\r\n', /has CRLF line ends/],
	['a byte-order mark', Buffer.from('\uFEFF#!/bin/sh\n'), /byte-order mark/],
	['an interpreter that is missing', '#!/usr/bin/env -S tealang -x\n', /script for "tealang", which this machine/],
	['another architecture', `\u007FELF${'\0'.repeat(14)}\u00B7\0`, /another architecture/],
]) {
	test(`a program with ${what} is named`, async t => {
		const file = path.join(writeFiles(scratch(t), {program: contents}), 'program');
		await t.throwsAsync(bringProgram(file), {name: 'InputError', message});
	});
}
