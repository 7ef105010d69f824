import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import test from 'ava';
import {Header} from 'tar';
import {aufair} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';
import {traceText} from '../helpers/trace.js';

const huge = 3 * 2 ** 30;
const inLittleMemory = ['sh', '-c', 'ulimit -v 2000000; exec "$@"', '-'];

// Gzip members can be concatenated, so one block of zeros is compressed once and then repeated.
const bomb = () => {
	const header = new Header({path: 'linux/Makefile', size: huge, type: 'File', mode: 0o644});
	header.encode();
	return Buffer.concat([zlib.gzipSync(header.block), ...Array(192).fill(zlib.gzipSync(Buffer.alloc(2 ** 24)))]);
};

for (const [what, args, message] of [
	['a huge Makefile in a small archive', ['patch', '--source', 'bomb.tgz'], /Makefile of 3072 MiB, and the limit/],
	['a huge Makefile in a folder', ['patch', '--source', '.'], /3072 MiB, and the limit/],
	['a trace of 2,000,000,000 CPUs', ['replay', 't.jsonl', '--perfetto', 'p'], /t\.jsonl:1: cpus: .*8192/],
	['a huge file as a kernel', ['test', '--kernel', 'Makefile'], /not a Linux kernel image/],
	['a huge file for the guest', ['run', '--with', 'Makefile', '--', 'true'], /a guest takes 512 MiB/],
]) {
	test(`${what} is refused in little memory`, async t => {
		const cwd = writeFiles(scratch(t), {'bomb.tgz': bomb(), 't.jsonl': traceText([], {cpus: 2e9}), Makefile: ''});
		fs.truncateSync(path.join(cwd, 'Makefile'), huge);
		const {exitCode, stderr} = await aufair(args, {cwd, via: inLittleMemory});
		t.regex(stderr, message);
		t.is(exitCode, 2);
	});
}
