// ava's configuration for the guest suite. Each guest command has its own time-out, so ava's only has to outlast a long
// stress run.
export default {
	files: ['dist/harness/runner/suite.ava.js'],
	cache: false,
	timeout: '1440m',
	utilizeParallelBuilds: false,
};
