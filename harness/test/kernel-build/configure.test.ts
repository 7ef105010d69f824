import test from 'ava';
import {aufair} from '../helpers/cli.js';
import {writeFiles} from '../helpers/files.js';
import {setUp} from '../helpers/build.js';

test('CC, make arguments and fragments pass through', async t => {
	const {cwd, build, read} = setUp(t);
	writeFiles(cwd, {'a.config': 'CONFIG_EXTRA=y\r\nCONFIG_SMP=n\r\n'});
	await build(['--config', 'a.config', '--', 'FLAVOUR=mint', '-j', '1'], {CC: 'env gcc'});
	t.regex(read('bzImage'), /^env gcc mint\n/);
	t.regex(read('config'), /^CONFIG_EXTRA=y\n# CONFIG_SMP is not set$/m);
});

test('an option that does not reach .config is named, and the last image stays', async t => {
	const {cwd, build, read} = setUp(t);
	await build();
	const before = [read('bzImage'), read('build.json')];
	writeFiles(cwd, {'a.config': 'CONFIG_UNKNOWN=y\n'});
	const {exitCode, stderr} = await build(['--config', 'a.config']);
	t.is(exitCode, 2);
	t.regex(stderr, /CONFIG_UNKNOWN: asked for y, got n/);
	t.deepEqual([read('bzImage'), read('build.json')], before);
});

test("a full .config builds, the guest's options override it, and a fragment overrides both", async t => {
	const {cwd, build, read} = setUp(t);
	const whole = [
		'STACKTRACE_SUPPORT=y',
		'UNKNOWN_CC_TEXT="gcc 99"',
		'VIRTIO_NET=m',
		'SCHED_CORE=y',
		'HZ_250=y',
		'EXTRA=y',
	];
	writeFiles(cwd, {whole: whole.map(line => `CONFIG_${line}\n`).join(''), part: 'CONFIG_EXTRA=n\n'});
	const {exitCode, stderr} = await build(['--config', 'whole', '--config', 'part']);
	t.is(exitCode, 0);
	t.regex(stderr, /your \.config changes in .*CONFIG_VIRTIO_NET, CONFIG_SCHED_CORE/);
	const config = read('config').split('\n');
	const wanted = [
		'CONFIG_VIRTIO_NET=y',
		'CONFIG_HZ_250=y',
		'# CONFIG_SCHED_CORE is not set',
		'# CONFIG_EXTRA is not set',
	];
	t.deepEqual(
		wanted.filter(line => !config.includes(line)),
		[],
	);
	t.false(config.includes('CONFIG_HZ_1000=y'));
});

test('the hint to build again keeps the options of the last build and of this command', async t => {
	const {cwd, env, build} = setUp(t);
	writeFiles(cwd, {'a.config': ''});
	await build(['--config', 'a.config', '--weights', '50', '--', 'FLAVOUR=mint']);
	const {stderr} = await aufair(['test', '--out', 'out', '--slice', '20'], {cwd, env});
	const hint = "aufair build --out out --source 'my línux' --weights 50 --slice 20 --config a.config -- FLAVOUR=mint";
	t.is(stderr.split('First run: ')[1], hint);
});
