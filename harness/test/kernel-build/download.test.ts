import {createHash} from 'node:crypto';
import {once} from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import test from 'ava';
import {downloadRelease} from '../../kernel-build/download.js';
import {silent} from '../../events.js';
import {scratch, writeFiles} from '../helpers/files.js';

// These tests reach only their own servers.
for (const name of Object.keys(process.env).filter(each => /_proxy$/i.test(each))) {
	delete process.env[name];
}

const sum = createHash('sha256').update('the source').digest('hex');
const sums = [
	'6.12.9.tar.xz',
	'6.12.10.tar.xz',
	'6.12.11.tar.gz',
	'6.13.tar.xz',
	'6.120.tar.xz',
	'7.3.tar.xz',
	'7.30.1.tar.xz',
]
	.map(name => `${sum}  linux-${name}\n`)
	.join('');

const serve = async (t, answer) => {
	const requests = [];
	const server = http
		.createServer((request, response) => {
			requests.push(request.url);
			return request.url.endsWith('/sha256sums.asc') ? response.end(`Hash: SHA256\n\n${sums}`) : answer(response);
		})
		.listen(0, '127.0.0.1');
	t.teardown(() => server.close().closeAllConnections());
	await once(server, 'listening');
	return {
		requests,
		options: {
			line: '6.12',
			mirror: `http://127.0.0.1:${server.address().port}`,
			folder: scratch(t),
			listener: silent,
		},
	};
};

test('the newest 6.12 is downloaded, once', async t => {
	const {requests, options} = await serve(t, response => response.end('the source'));
	const file = await downloadRelease(options);
	t.is(file, path.join(options.folder, 'linux-6.12.10.tar.xz'));
	t.is(fs.readFileSync(file, 'utf8'), 'the source');
	t.is(await downloadRelease(options), file);
	t.deepEqual(requests, ['/sha256sums.asc', '/linux-6.12.10.tar.xz']);
});

test.serial('a download goes through http_proxy, unless no_proxy names the mirror', async t => {
	const [proxy, mirror] = await Promise.all([1, 2].map(() => serve(t, response => response.end('the source'))));
	t.teardown(() => ['http_proxy', 'no_proxy'].forEach(name => delete process.env[name]));
	process.env.http_proxy = proxy.options.mirror;
	await downloadRelease(mirror.options);
	t.deepEqual(
		proxy.requests,
		['sha256sums.asc', 'linux-6.12.10.tar.xz'].map(name => `${mirror.options.mirror}/${name}`),
	);
	t.deepEqual(mirror.requests, []);

	process.env.no_proxy = '127.0.0.1';
	await downloadRelease({...mirror.options, folder: scratch(t)});
	t.deepEqual([proxy.requests.length, mirror.requests.length], [2, 2]);
});

test('each kernel line has its own download in the same folder', async t => {
	const {options} = await serve(t, response => response.end('the source'));
	await downloadRelease(options);
	t.is(await downloadRelease({...options, line: '7.3'}), path.join(options.folder, 'linux-7.3.tar.xz'));
});

for (const [what, answer, message] of [
	['a wrong checksum', response => response.end('something else'), /has the checksum \w+, not the published/],
	['a missing file', response => response.writeHead(404).end(), /HTTP 404/],
	[
		'a broken connection',
		response => response.writeHead(200, {'content-length': 99}).write('the', () => response.destroy()),
		/broke off/,
	],
]) {
	test(`${what} leaves nothing`, async t => {
		const {options} = await serve(t, answer);
		await t.throwsAsync(downloadRelease(options), {name: 'BuildError', message});
		t.deepEqual(fs.readdirSync(options.folder), []);
	});
}

test('a mirror may be a folder', async t => {
	const local = writeFiles(scratch(t), {'sha256sums.asc': sums, 'linux-6.12.10.tar.xz': 'the source'});
	for (const mirror of [local, `${path.relative('.', local)}/`, `file://${local}`]) {
		const file = await downloadRelease({line: '6.12', mirror, folder: scratch(t), listener: silent});
		t.is(fs.readFileSync(file, 'utf8'), 'the source');
	}

	const options = {line: '6.12', mirror: `${local}/absent`, folder: scratch(t), listener: silent};
	await t.throwsAsync(downloadRelease(options), {name: 'BuildError', message: /no such file/});
});
