// The project's own tests. The guest suite has its configuration in harness/suite/.
export default {
	files: ['{kernel-patch,qemu,harness}/test/**/*.test.ts'],
	extensions: {ts: 'module'},
	nodeArguments: ['--import', './harness/test/helpers/ts-node.js'],
	workerThreads: false,
	utilizeParallelBuilds: false,
	timeout: '5m',
};
