/** The harness's folders, and which each may import. Each names only earlier ones, so data flows one way. */
const harness = {
	system: [],
	model: [],
	results: [],
	build: ['system'],
	guest: ['system', 'build'],
	transfer: ['system', 'guest'],
	trace: ['system', 'model', 'guest'],
	case: ['results', 'guest', 'trace'],
	suite: ['system', 'model', 'results', 'guest', 'trace', 'case'],
	report: ['system', 'model', 'results', 'trace'],
	runner: ['system', 'results', 'guest', 'case', 'suite', 'report'],
	grade: ['system', 'results', 'build', 'guest', 'runner'],
	cli: ['grade', 'system', 'results', 'build', 'guest', 'transfer', 'trace', 'case', 'suite', 'report', 'runner'],
	tools: ['system', 'model', 'results', 'build', 'guest', 'suite', 'runner', 'cli'],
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
