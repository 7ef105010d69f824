// The project's own tests. The guest suite has its configuration in harness/runner/.
import {spawnSync} from 'node:child_process';
import os from 'node:os';
import {compileAll} from './harness/test/helpers/compiled.js';

await compileAll();

const hasSandbox = spawnSync('bwrap', '--unshare-all --ro-bind / / --proc /proc true'.split(' ')).status === 0;

export default {
	files: ['{kernel-patch,qemu,harness}/test/**/*.test.ts'],
	extensions: {ts: 'module'},
	nodeArguments: ['--import', './harness/test/helpers/ts-node.js'],
	// The solutions in the tests are our own. Without a sandbox, only the tests of the sandbox itself are skipped.
	environmentVariables: {AUFAIR_TRUST: hasSandbox ? '' : '1'},
	// Some tests only wait for an idle guest.
	concurrency: os.availableParallelism() + 1,
	workerThreads: false,
	utilizeParallelBuilds: false,
	timeout: '5m',
};
