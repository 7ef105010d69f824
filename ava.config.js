// The project's own tests. The guest suite has its configuration in harness/runner/.
import os from 'node:os';
import {compileAll} from './harness/test/helpers/compiled.js';

await compileAll();

export default {
	files: ['{kernel-patch,qemu,harness}/test/**/*.test.ts'],
	extensions: {ts: 'module'},
	nodeArguments: ['--import', './harness/test/helpers/ts-node.js'],
	// Some tests only wait for an idle guest.
	concurrency: os.availableParallelism() + 1,
	workerThreads: false,
	utilizeParallelBuilds: false,
	timeout: '5m',
};
