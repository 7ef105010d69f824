import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {aufair} from '../helpers/cli.js';
import {setUp} from '../helpers/build.js';
import {writeFiles} from '../helpers/files.js';

test('--arch cross-builds with its own options, and keeps no object of the build before', async t => {
	const {build, read, compiled, cwd} = setUp(t);
	const tools = writeFiles(path.join(cwd, 'tools'), {'aarch64-linux-gnu-gcc': '#!/bin/sh\n'});
	fs.chmodSync(path.join(tools, 'aarch64-linux-gnu-gcc'), 0o755);
	await build();
	t.regex(read('config'), /CONFIG_SERIAL_8250=y/);

	const {stdout} = await build(['--arch', 'aarch64'], {PATH: `${tools}:${process.env.PATH}`});
	t.regex(stdout, /^out\/Image is ready/);
	t.true(compiled().includes('core.o'));
	t.is(read('Image'), 'arm64 aarch64-linux-gnu-\n');
	t.regex(read('config'), /CONFIG_SERIAL_AMBA_PL011=y/);
	t.notRegex(read('config'), /8250|X86/);
	t.is(JSON.parse(read('build.json')).request.arch, 'arm64');
});

test("a toolchain of the user's stands in for Debian's, and the host's CC does not", async t => {
	const {build, read} = setUp(t);
	await build(['--arch', 'arm64', '--', 'CROSS_COMPILE=my-'], {CC: 'host-cc'});
	t.is(read('Image'), 'arm64 my-\n');
	t.deepEqual(JSON.parse(read('build.json')).request.makeArguments, ['CROSS_COMPILE=my-']);
});

test("--linux must name a line that can be built, and the source's", async t => {
	const {build, cwd} = setUp(t);
	t.is((await build(['--linux', '6.12'])).exitCode, 0);
	t.like(await build(['--linux', '7.3']), {
		exitCode: 2,
		stderr: 'aufair: --linux is 7.3, but my línux is Linux 6.12.3.',
	});
	for (const [line, message] of [
		['7', /--linux must be 6\.12 or 7\.3, not 7\.$/],
		['2.6.34', /Linux 2\.6\.34 is built by hand/],
	]) {
		const {exitCode, stderr} = await aufair(['build', '--linux', line], {cwd});
		t.regex(stderr, message);
		t.is(exitCode, 2);
	}
});
