import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {execa} from 'execa';
import {installAdvice} from '../../host/packages.js';
import {newestTried} from '../../host/versions.js';
import {aufair} from '../helpers/cli.js';
import {scratch, writeFiles} from '../helpers/files.js';

test('doctor names what is missing, and the command that installs it', async t => {
	const {exitCode, stdout} = await aufair(['doctor'], {env: {PATH: scratch(t)}});
	t.is(exitCode, 3);
	t.regex(stdout, /missing {2}qemu-system-x86_64[^]*apt-get install .*qemu-system-x86 /);
	t.regex(stdout, /Fedora: .*dnf install .*musl-libc-static .*\n +Arch: .*pacman -S .* musl /);
});

test("doctor names another architecture's tools, and the packages of its guests", async t => {
	const env = {PATH: scratch(t), XDG_CACHE_HOME: scratch(t)};
	const {stdout} = await aufair(['doctor', '--arch', 'aarch64'], {env});
	t.regex(stdout, /later {4}busybox-static:arm64 dropbear-bin:arm64 /);
	t.regex(stdout, /apt-get install .*qemu-system-arm .*gcc-aarch64-linux-gnu /);
	t.notRegex(stdout, /musl-tools|qemu-system-x86/);
	t.like(await aufair(['doctor', '--arch', 'riscv']), {
		exitCode: 2,
		stderr: 'aufair: --arch riscv: aufair builds and boots kernels for x86_64, arm64 and i386.',
	});
});

const withTools = (t, tools) => {
	const folder = writeFiles(scratch(t), tools);
	Object.keys(tools).forEach(name => fs.chmodSync(path.join(folder, name), 0o755));
	return {folder, env: {PATH: `${folder}:${process.env.PATH}`, XDG_CACHE_HOME: folder}};
};

test('doctor reports a missing assembler, and notices a compiler that cannot work', async t => {
	t.regex((await aufair(['doctor'], {env: {PATH: scratch(t)}})).stdout, /missing {2}as, [^]* binutils /);
	const {env} = withTools(t, {'musl-gcc': '#!/bin/sh\necho "cannot execute as" >&2; exit 1'});
	const {exitCode, stdout} = await aufair(['doctor', '--quiet'], {env});
	t.is(exitCode, 3);
	t.regex(stdout, /^musl-gcc does not work\.\n +cannot execute as/m);
});

test('doctor says when a tool is newer than any that was tried', async t => {
	const {env} = withTools(t, {
		'qemu-system-x86_64': '#!/bin/sh\necho "QEMU emulator version 100.0.1"',
		npm: `#!/bin/sh\necho ${newestTried.npm}.99.0`,
	});
	const {stdout} = await aufair(['doctor'], {env});
	t.regex(stdout, /^untried {2}QEMU 100\.0\.1 is newer than /m);
	t.notRegex(stdout, /untried {2}npm/);
});

test('doctor and make refuse an old Node.js before anything else', async t => {
	const folder = writeFiles(scratch(t), {
		'old.cjs': "Object.defineProperty(process.versions, 'node', {value: '18.19.0'})",
	});
	const env = {NODE_OPTIONS: `--require ${folder}/old.cjs`, MAKEFLAGS: ''};
	for (const {failed, stderr} of [await aufair(['doctor'], {env}), await execa('make', {env, reject: false})]) {
		t.true(failed);
		t.regex(stderr, /^aufair needs Node\.js 20\.19 or later, and this is 18\.19\.0/);
	}
});

test('another system than Linux is named at once', async t => {
	const folder = writeFiles(scratch(t), {'mac.cjs': "Object.defineProperty(process, 'platform', {value: 'darwin'})"});
	const {exitCode, stderr} = await aufair(['check', 'absent.c'], {
		env: {NODE_OPTIONS: `--require ${folder}/mac.cjs`},
	});
	t.regex(stderr, /^aufair runs only on Linux, and this is darwin/);
	t.is(exitCode, 3);
});

test.serial("apt's command leaves out what this host's archives lack", t => {
	const absent = ['flex', 'linux-source-6.12'].map(name => ({package: name}));
	const {PATH} = process.env;
	t.teardown(() => (process.env.PATH = PATH));
	process.env.PATH = withTools(t, {'apt-cache': '#!/bin/sh\nexit 100'}).folder;
	t.regex(installAdvice(absent), /apt-get install --no-install-recommends flex$/m);
	process.env.PATH = withTools(t, {'apt-cache': '#!/bin/sh'}).folder;
	t.regex(installAdvice(absent), /apt-get install --no-install-recommends flex linux-source-6\.12$/m);
});

test('make installs what is missing if it may, and does not ask again for the same packages', async t => {
	const {env} = withTools(t, {
		node: '#!/bin/sh\necho bubblewrap',
		id: '#!/bin/sh\necho 1000',
		sudo: '#!/bin/sh\necho sudo "$@"',
		'apt-get': '#!/bin/sh',
	});
	const install = answer => execa('sh', ['harness/bin/install-packages.sh'], {env, input: `${answer}\n`});
	t.regex((await install('y')).stdout, /^sudo .*apt-get install .* bubblewrap$/m);
	t.regex((await install('n')).stdout, /Install them with sudo apt-get\? \[y\/N\] $/);
	t.is((await install('y')).stdout, '');
});
