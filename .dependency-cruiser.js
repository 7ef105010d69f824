/** The harness's folders, and which each may import. Each names only earlier ones, so data flows one way. */
const harness = {
	host: [],
	model: [],
	results: [],
	'kernel-build': ['host'],
	guest: ['host', 'kernel-build'],
	check: ['host', 'model', 'results', 'guest'],
	transfer: ['host', 'guest'],
	trace: ['host', 'model', 'guest'],
	'test-case': ['results', 'guest', 'trace'],
	suite: ['host', 'model', 'results', 'guest', 'trace', 'test-case'],
	report: ['host', 'model', 'results', 'trace'],
	runner: ['host', 'results', 'guest', 'test-case', 'suite', 'report'],
	'check-tests': ['check', 'host', 'kernel-build', 'guest', 'transfer', 'report'],
	grade: ['check', 'check-tests', 'host', 'results', 'kernel-build', 'guest', 'report', 'runner'],
	course: ['check-tests', 'grade', 'host', 'kernel-build'],
	cli: [
		'check',
		'check-tests',
		'course',
		'grade',
		'host',
		'results',
		'kernel-build',
		'guest',
		'transfer',
		'trace',
		'test-case',
		'suite',
		'report',
		'runner',
	],
	tools: [
		'check',
		'check-tests',
		'grade',
		'host',
		'model',
		'results',
		'kernel-build',
		'guest',
		'suite',
		'runner',
		'cli',
	],
};

const forbid = (name, from, to) => ({name, severity: 'error', from, to});
const anyOf = folders => `^harness/(${folders.join('|')})/`;
const inFolder = '^harness/[^/]+/';

export default {
	forbidden: [
		forbid('circle-of-files', {}, {circular: true}),
		{...forbid('circle-of-folders', {path: '/'}, {circular: true}), scope: 'folder'},
		forbid('unresolved', {}, {couldNotResolve: true, path: '^[.]'}),
		forbid('generator-stands-alone', {path: '^kernel-patch/'}, {path: '^(qemu|harness)/'}),
		forbid('machine-stands-alone', {path: '^qemu/'}, {path: '^(kernel-patch|harness)/'}),
		forbid('shared-file-imports-no-stage', {path: '^harness/[^/]+$', pathNot: 'index'}, {path: inFolder}),
		forbid('api-imports-no-command', {path: '^harness/index'}, {path: anyOf(['cli', 'tools'])}),
		forbid('unlisted-folder', {path: inFolder, pathNot: anyOf(Object.keys(harness))}, {}),
		...Object.entries(harness).map(([folder, allowed]) =>
			forbid(
				`not-allowed-in-${folder}`,
				{path: anyOf([folder])},
				{path: inFolder, pathNot: anyOf([folder, ...allowed])},
			),
		),
	],
	options: {
		includeOnly: '^(kernel-patch|qemu|harness)/',
		exclude: '/(test|bin)/',
		// Imports of types count too.
		tsPreCompilationDeps: true,
	},
};
