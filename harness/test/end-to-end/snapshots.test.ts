import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {cachePath} from '../../host/paths.js';
import {aufair, image, run} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';
import {withQemuScript} from '../helpers/qemu-script.js';

/** A cache without states. It borrows the compiled programs. */
const ownCache = t => {
	const home = scratch(t);
	fs.mkdirSync(cachePath('programs'), {recursive: true});
	fs.mkdirSync(path.join(home, 'aufair'));
	fs.symlinkSync(cachePath('programs'), path.join(home, 'aufair/programs'));
	const states = path.join(home, 'aufair/states');
	const shelves = () => fs.readdirSync(states).map(name => path.join(states, name));
	return {options: {env: {XDG_CACHE_HOME: home}, cwd: scratch(t)}, shelves};
};

const inodeOf = cache => fs.statSync(path.join(cache, 'memory')).ino;

test.serial('guests from one saved state share no keys, random numbers or weights, and know the date', async t => {
	const {options, shelves} = ownCache(t);
	const script = ['md5sum /etc/host-key', 'od -N16 /dev/urandom | head -1', 'cat /proc/sys/kernel/random/boot_id'];
	const observe = async () => {
		const words = ['--aufair', '--trace', '--', 'sh', '-c', [...script, 'date +%s'].join('\n')];
		const before = Math.floor(Date.now() / 1000);
		const lines = (await run(words, options)).stdout.split('\n');
		t.true(Number(lines.pop()) >= before);
		const trace = fs.readFileSync(path.join(options.cwd, 'build/trace/run.jsonl'), 'utf8');
		const joins = trace.split('\n').filter(line => line.includes('"join"'));
		return [
			...lines,
			joins
				.slice(0, 6)
				.map(line => /"weight":(\d+)/.exec(line)[1])
				.join(','),
		];
	};

	const first = await observe();
	const saved = inodeOf(shelves()[0]);
	const second = await observe();
	t.deepEqual(
		shelves().map(cache => inodeOf(cache)),
		[saved],
	);
	t.is(fs.statSync(shelves()[0]).mode & 0o777, 0o700);
	t.is(new Set([...first, ...second]).size, 8);
});

test.serial('a damaged state means a boot, and another machine has a state of its own', async t => {
	const {options, shelves} = ownCache(t);
	const works = async (...words) => t.is((await run([...words, '--', 'echo', 'up'], options)).stdout, 'up');
	await works();
	const [cache] = shelves();
	fs.writeFileSync(path.join(cache, 'memory'), Buffer.alloc(30e6, 0xcc), {flag: 'r+'});
	await works();
	fs.truncateSync(path.join(cache, 'devices'), 1000);
	await works();
	await works('--memory', '200');
	t.is(shelves().length, 2);
});

const fallback = /cannot be saved or restored, so it boots/g;
const cannotRestore = 'case "$*" in *-incoming*) echo "no such feature" >&2; exit 1; esac';
// QEMU refuses to save a machine that has a device without support for it.
const cannotSave = 'set -- "$@" -device nvme,serial=1';

test.serial('where QEMU cannot restore a guest, run boots it, and says so the first time', async t => {
	const {options} = ownCache(t);
	const env = {...options.env, ...withQemuScript(scratch(t), cannotRestore)};
	const first = await run(['--', 'echo', 'up'], {env});
	t.deepEqual([first.stdout, first.stderr.match(fallback).length], ['up', 1]);
	t.regex(first.stderr, /no such feature/);
	t.like(await run(['--', 'echo', 'up'], {env}), {stdout: 'up', stderr: ''});
});

for (const [what, script] of Object.entries({save: cannotSave, restore: cannotRestore})) {
	test.serial(`where QEMU cannot ${what} a guest, the suite boots each, and says so once`, async t => {
		const words = ['test', '--kernel', image, '--out', scratch(t), '--match', '^S2: bad|^T1: 3 '];
		const {stdout, stderr} = await aufair(words, {env: withQemuScript(scratch(t), script)});
		t.regex(stdout, /[2-9] passed, 0 failed$/);
		t.is(stderr.match(fallback).length, 1);
	});
}
