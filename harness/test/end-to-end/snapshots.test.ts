import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import {cachePath} from '../../host/paths.js';
import {aufair, image, run} from '../helpers/cli.js';
import {scratch} from '../helpers/files.js';
import {withQemuScript} from '../helpers/qemu-script.js';

/** A cache without snapshots. It shares the compiled guest programs with the usual cache. */
const ownCache = t => {
	const home = scratch(t);
	fs.mkdirSync(cachePath('programs'), {recursive: true});
	fs.mkdirSync(path.join(home, 'aufair'));
	fs.symlinkSync(cachePath('programs'), path.join(home, 'aufair/programs'));
	const root = path.join(home, 'aufair/states');
	const snapshotFolders = () => fs.readdirSync(root).map(name => path.join(root, name));
	return {options: {env: {XDG_CACHE_HOME: home}, cwd: scratch(t)}, snapshotFolders};
};

const inodeOf = cache => fs.statSync(path.join(cache, 'memory')).ino;

test.serial('guests from one snapshot share no keys, random numbers or weights, and know the date', async t => {
	const {options, snapshotFolders} = ownCache(t);
	const script = ['md5sum /etc/host-key', 'od -N16 /dev/urandom | head -1', 'cat /proc/sys/kernel/random/boot_id'];
	const observe = async () => {
		const args = ['--aufair', '--trace', '--', 'sh', '-c', [...script, 'date +%s'].join('\n')];
		const before = Math.floor(Date.now() / 1000);
		const lines = (await run(args, options)).stdout.split('\n');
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
	const saved = inodeOf(snapshotFolders()[0]);
	const second = await observe();
	t.deepEqual(
		snapshotFolders().map(cache => inodeOf(cache)),
		[saved],
	);
	t.is(fs.statSync(snapshotFolders()[0]).mode & 0o777, 0o700);
	t.is(new Set([...first, ...second]).size, 8);
});

test.serial('a damaged snapshot leads to a normal boot, and another machine gets its own snapshot', async t => {
	const {options, snapshotFolders} = ownCache(t);
	const works = async (...args) => t.is((await run([...args, '--', 'echo', 'up'], options)).stdout, 'up');
	await works();
	const [cache] = snapshotFolders();
	fs.writeFileSync(path.join(cache, 'memory'), Buffer.alloc(30e6, 0xcc), {flag: 'r+'});
	await works();
	fs.truncateSync(path.join(cache, 'devices'), 1000);
	await works();
	await works('--memory', '200');
	t.is(snapshotFolders().length, 2);
});

const fallback = /cannot be saved or restored, so it boots/g;
const cannotRestore = 'case "$*" in *-incoming*) echo "no such feature" >&2; exit 1; esac';
// QEMU refuses to save a machine with a device that does not support snapshots, such as this one.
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
		const args = ['test', '--kernel', image, '--out', scratch(t), '--match', '^S2: bad|^T1: 3 '];
		const {stdout, stderr} = await aufair(args, {env: withQemuScript(scratch(t), script)});
		t.regex(stdout, /[2-9] passed, 0 failed$/);
		t.is(stderr.match(fallback).length, 1);
	});
}
