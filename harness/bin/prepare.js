// npm's "prepare" step, which compiles dist/.
import './check-platform.cjs';
import {spawnSync} from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const run = (program, ...args) => {
	const {status} = spawnSync(program, args, {stdio: 'inherit'});
	if (status !== 0) {
		process.exit(status ?? 1);
	}
};

const tsc = 'node_modules/typescript/bin/tsc';

// When it installs a folder, or a git URL with --global, npm runs this step without the dependencies.
if (!fs.existsSync(tsc)) {
	const here = ['--global=false', '--location=project', `--prefix=${process.cwd()}`];
	run('npm', 'ci', ...here, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}

// `npm run types` does the checking.
run(process.execPath, tsc, '--noCheck');

// The package bundles ssh2 (see below). In a bundle, npm takes this optional C++ part of it for a required one.
fs.rmSync('node_modules/cpu-features', {recursive: true, force: true});

// To prepare a git URL, npm runs a second npm in a temporary clone. That one inherits --global, and links the
// clone where the first is about to unpack. So once it has ended, the link must give way to a folder again.
// The dependencies must not be unpacked meanwhile, and npm holds them back for a package that bundles one.
const {npm_config_global_prefix: prefix = '/', _PACOTE_NO_PREPARE_: isSecondNpm} = process.env;
const place = path.join(prefix, 'lib/node_modules/aufair');
const isTemporary = /_cacache.tmp.git-clone/.test(process.cwd());
if (isTemporary && !isSecondNpm && fs.existsSync(place) && fs.realpathSync(place) === process.cwd()) {
	fs.unlinkSync(place);
	fs.mkdirSync(place);
}
