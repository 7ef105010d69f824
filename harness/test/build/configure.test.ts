import test from 'ava';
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
